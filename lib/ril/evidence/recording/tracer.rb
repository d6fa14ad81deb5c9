# frozen_string_literal: true

module RIL
  module Internal
    class Recording
      # Makes each method tell the probe its arguments and its result. A call that is never heard to return has raised.
      class Tracer < Rewriter
        include Bodies

        # A template's variables are its own, so an earlier pass declares those that several templates share.
        class Preparation < Rewriter
          include Bodies

          def visit_def(node) = prepare(node) { super }

          def visit_block(node) = method_body?(node) ? prepare(node) { super } : super

          private

          def prepare(node)
            yield
            return node if node.parameters.size > MAX_PARAMETERS

            node.parameters.filter_map { _1.default.first }.each { precede(_1, "ril_omitted = true") }
            precede(node.body.first, "ril_call = nil")
            node
          end

          def precede(statement, code) = @ril_edits[statement] = [reparse(code).encoded, statement]
        end

        MAX_PARAMETERS = 255
        UNTRACED = %i[block no_block no_keywords trailing_comma].freeze

        def initialize(tracing)
          super()
          @tracing = tracing
        end

        def visit_assign(node)
          method = node.parent
          return node unless token_of(method) && node == method.body.first

          names = names_of(method.parameters).reject { |parameter, _| UNTRACED.include?(parameter.role) }
          sites[method] = site(method, names)
          entry(method, names.flat_map { |parameter, name| name.empty? ? [] : operands_of(parameter) })
        end

        def visit_return(node)
          token = token_of(left_by(node)) or return node
          reparse("#{node.type} ::RIL::Probe.leave(%{token}, %{value})", token:, value: node.value)
        end
        alias visit_next visit_return
        alias visit_break visit_return

        def visit_call(node)
          super
          return node unless maker?(node)

          holes = { call: node, owner: node.receiver || reparse("self"), word: node.name }
          site = sites[node.block]
          return reparse("::RIL::Probe.maker(#{site}, %{owner}, %{word}); %{call}", **holes) if site

          body = node.block.is_a?(BlockPass) ? node.block.value : node.arguments[1]
          return node unless body.is_a?(Operand)

          reparse("made = %{call}; ::RIL::Probe.watch(%{owner}, %{word}, made, %{body}); made", body:, **holes)
        end

        private

        def entry(method, operands)
          holes = operands.each_with_index.to_h { |it, index| [:"v#{index}", it] }
          # In the block of define_method, yield would mean the block of the method around it.
          name, has_block = method.is_a?(Def) ? %w[nil defined?(yield)] : %w[::Kernel.__method__ false]
          arguments = [sites[method], "self", name, has_block]
          reparse("::RIL::Probe.enter(#{[*arguments, *holes.keys.map { "%{#{_1}}" }].join(", ")})", **holes)
        end

        def sites = @sites ||= {}

        def token_of(method)
          first = method.body.first if method_body?(method)
          first.target if first.is_a?(Assign) && first.target.is_a?(Local) && first.target.name.end_with?("_ril_call")
        end

        # The name of each parameter. It is empty if the variable may not hold the argument: another parameter has its
        # name, or the default of another writes it.
        def names_of(parameters)
          claims = parameters.flat_map { |parameter| claimed_by(parameter) }.tally
          parameters.to_h do |parameter|
            name = parameter.variable&.name
            [parameter, claims[name] > 1 ? "" : name.to_s[/\A(?!__t\d)[^*.&].*/].to_s]
          end
        end

        def claimed_by(parameter) = [parameter.variable&.name] | parameter.descendants(Statement).flat_map(&:writes)

        def operands_of(parameter) = [*parameter.default.first&.target, parameter.variable]

        def site(method, names)
          place = (method.is_a?(Def) ? method : method.parent).name_location
          described = names.zip(uses(method, names.keys)).map do |(parameter, name), uses|
            describe(parameter, name, uses)
          end
          @tracing.site(method.is_a?(Def) ? method.name : "", [place.path, place.line, place.column],
                        Native.digest(source_of(method)), described,
                        dynamic: dynamic?(method), asks_for_block: asks_for_block?(method))
        end

        def describe(parameter, name, uses)
          role = parameter.role == :forwarding ? "rest" : parameter.role.name
          Native::TracedParameter.new(role, Text.utf8(name), uses)
        end

        def source_of(method) = (@source ||= method.program.source.b).byteslice(method.location.byte_range)

        def dynamic?(method)
          return true if method.ancestors.any? { _1.is_a?(Def) || (_1.is_a?(Block) && method.is_a?(Def)) }

          method.is_a?(Block) && !method.parent.arguments.first.is_a?(Literal)
        end

        # The methods that are called on each parameter that is never given another value.
        def uses(method, parameters)
          return [] if parameters.empty?

          statements = method.body.flat_map { [_1, *_1.descendants(Statement)] }
          written = statements.flat_map(&:writes)
          calls = statements.grep(Call).group_by { _1.receiver.name if _1.receiver.is_a?(Local) }.except(nil, *written)
          parameters.map { |it| calls.fetch(it.variable&.name, []).map { Text.utf8(_1.name) }.uniq.sort }
        end
      end
    end
  end
end
