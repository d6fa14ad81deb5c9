# frozen_string_literal: true

require_relative "flow_models"

module RIL
  module Internal
    # A cop that reports each sink that request data reaches. Its matchers are those of flow_models.yml, with those of
    # its options. It may add some by +sinks_in+ and +sanitizers_in+, and drop sinks by +reported?+.
    module FlowCheck
      # In real applications, nearly all longer flows come from what the analysis cannot tell apart.
      OPTIONS = { Sources: [], Sinks: {}, Sanitizers: [], MaxSteps: 20 }.freeze
      # Rails fills these parameters from the route.
      ROUTED = %w[controller action].freeze

      def self.included(cop) = cop.define_singleton_method(:enabled_by_default?) { false }

      def on_project(project)
        taint_for(project).flows(project).reject { |flow| in_test?(flow) }.group_by(&:sink).each do |sink, flows|
          next unless reported?(sink)

          flow = flows.min_by { |candidate| [candidate.unresolved.size, candidate.path.size] }
          add_offense(sink, message: message_for(flow), path: flow.path)
        end
      end

      private

      def taint_for(project)
        models = FlowModels.new(self.class, cop_config)
        Taint.new(sources: models.sources + controllers_in(project).map { |name| "#{name}#params" },
                  sinks: models.sinks.merge(sinks_in(project)),
                  harmless: models.harmless, max_steps: cop_config["MaxSteps"],
                  sanitizers: models.sanitizers + routed_parameters(project) + sanitizers_in(project))
      end

      def in_test?(flow) = flow.path.any? { |step| step.program.path.end_with?("_test.rb", "_spec.rb") }

      def sinks_in(_project) = {}

      def sanitizers_in(_project) = []

      def reported?(_sink) = true

      def message_for(flow)
        message = self.class::MSG
        assumed = flow.unresolved.grep(Call).map { |call| "`#{call.name}`" }.uniq
        assumed.empty? ? message : "#{message} This assumes that #{assumed.first(3).join(", ")} passes it on."
      end

      # A controller may descend from one of a gem that is missing.
      def controllers_in(project) = project.index.classes.select { |name| name.end_with?("Controller") }

      def routed_parameters(project)
        calls_in(project, /params\[(?::|["'])(?:controller|action)\b/).select do |call|
          (call in { name: :[], arguments: [Literal(value:)] }) && ROUTED.include?(value.to_s) &&
            (call.receiver&.resolve in Call(name: :params))
        end
      end

      # Those of the files whose text matches.
      def calls_in(project, pattern)
        project.programs.select { |program| pattern.match?(program.source.b) }.flat_map { _1.root.descendants(Call) }
      end
    end
  end
end
