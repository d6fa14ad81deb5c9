# frozen_string_literal: true

require_relative "flow_models"

module RIL
  module Internal
    # A cop that reports each sink that request data reaches. Its matchers are those of flow_models.yml, with those of
    # its options. It may add some by +sinks_in+ and +sanitizers_in+, drop sinks by +reported?+, and drop
    # flows by +checked?+.
    module FlowCheck
      # In real applications, nearly all longer flows come from what the analysis cannot tell apart.
      OPTIONS = { Sources: [], Sinks: {}, Sanitizers: [], MaxSteps: 20 }.freeze
      # Rails fills these parameters from the route.
      ROUTED = %w[controller action].freeze
      # The blocks of these are given the client's token, or its name and password.
      AUTHENTICATION = /authenticate_(?:or_request_)?with_http_(?:token|basic)/
      ASCII = (0..127).map(&:chr).join.freeze

      def self.included(cop) = cop.define_singleton_method(:enabled_by_default?) { false }

      def on_project(project)
        found = taint_for(project).flows(project).reject { |flow| in_test?(flow) || checked?(flow) }
        found.group_by(&:sink).each do |sink, flows|
          next unless reported?(sink)

          flow = flows.min_by { |candidate| [candidate.unresolved.size, candidate.path.size] }
          add_offense(sink, message: message_for(flow), path: flow.path)
        end
      end

      private

      def taint_for(project)
        models = FlowModels.new(self.class, cop_config)
        cleaning = routed_parameters(project) + character_filters(project, models.harmless) + sanitizers_in(project)
        Taint.new(sources: models.sources + sources_in(project), sinks: models.sinks.merge(sinks_in(project)),
                  sanitizers: models.sanitizers + cleaning, harmless: models.harmless,
                  max_steps: cop_config["MaxSteps"])
      end

      def in_test?(flow) = flow.path.any? { |step| step.program.path.end_with?("_test.rb", "_spec.rb") }

      def sinks_in(_project) = {}

      def sanitizers_in(_project) = []

      def reported?(_sink) = true

      def checked?(_flow) = false

      # Those of the methods that the flow passes, and of the predicates that these call.
      def calls_beside(flow)
        calls = flow.path.map(&:scope).uniq.flat_map(&:statements).grep(Call)
        predicates = calls.select { |call| call.name.end_with?("?") }.flat_map { |call| project.callees(call) }
        calls + predicates.filter_map(&:scope).uniq.flat_map(&:statements).grep(Call)
      end

      def message_for(flow)
        message = self.class::MSG
        assumed = flow.unresolved.grep(Call).map { |call| "`#{call.name}`" }.uniq
        assumed.empty? ? message : "#{message} This assumes that #{assumed.first(3).join(", ")} passes it on."
      end

      # A controller may descend from one of a gem that is missing.
      def sources_in(project)
        controllers = project.index.classes.select { |name| name.end_with?("Controller") }
        blocks = calls_in(project, AUTHENTICATION).select { |call| AUTHENTICATION.match?(call.name) }.map(&:block)
        controllers.map { |name| "#{name}#params" } + blocks.grep(Block).flat_map(&:parameters)
      end

      # Such as <tt>delete("^0-9")</tt> and <tt>tr("^a-z", "_")</tt>, which leave only the characters that they list.
      def character_filters(project, harmless)
        calls_in(project, /\.(?:delete|tr)[( ]["']\^/).select do |call|
          next false unless call in { name: :delete | :tr, arguments: [Literal(value: /\A\^./ => removed), *others] }

          others.all?(Literal) && ASCII.delete(removed.to_s).delete(harmless).empty?
        rescue ArgumentError # The range of characters is not valid.
          false
        end
      end

      def routed_parameters(project)
        calls_in(project, /params\[(?::|["'])(?:controller|action)\b/).select do |call|
          (call in { name: :[], arguments: [Literal(value:)] }) && ROUTED.include?(value.to_s) &&
            (call.receiver&.resolve in Call(name: :params))
        end
      end

      # The operand that the call passes for the keyword, or nil.
      def keyword_of(call, name)
        pairs = call.arguments.grep(Keywords).flat_map(&:entries).grep(Pair)
        pairs.find { |pair| pair.key in Literal(value: ^name) }&.value
      end

      # Those of the files whose text matches.
      def calls_in(project, pattern)
        project.programs.select { |program| pattern.match?(program.source.b) }.flat_map { _1.root.descendants(Call) }
      end
    end
  end
end
