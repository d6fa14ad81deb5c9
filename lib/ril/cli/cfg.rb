# frozen_string_literal: true

require_relative "../flow/dot"

module RIL
  module Internal
    module Commands
      # ril cfg
      class Cfg < Command
        USAGE = "cfg FILE [OPTIONS]"
        SUMMARY = "Draws the control-flow graph of each scope, or of one."
        BUILT_IN = %w[liveness nilness def_use dominators].freeze

        private

        def define_options(parser)
          define_scope_option(parser)
          parser.on("--facts NAME", "Show #{BUILT_IN.join(", ")} or the class of a dataflow problem") { @facts = _1 }
          parser.on("-r", "--require FILE", "Load a file that defines such a class") { load_file(_1) }
          parser.on("-f", "--format FORMAT", %w[dot svg json], "dot, svg or json") { @format = _1 }
        end

        def execute(paths)
          graphs = scopes_in(program_in(paths)).map(&:cfg)
          @output.puts(@format == "json" ? json(graphs) : picture(graphs))
          0
        end

        def json(graphs)
          raise UsageError, "--facts goes with dot and svg" if @facts

          "[#{graphs.map(&:to_json).join(",")}]"
        end

        def picture(graphs)
          dot = Dot.combine(graphs.map { Dot.new(_1.scope, facts_of(_1.scope)) })
          @format == "svg" ? Dot.render(dot) : dot
        end

        def facts_of(scope)
          return unless @facts
          return scope.public_send(@facts.tr("-", "_")) if BUILT_IN.include?(@facts.tr("-", "_"))

          problem = constant_named(@facts)
          return problem.new.solve(scope) if problem.is_a?(Class) && problem.method_defined?(:solve)

          raise UsageError, "--facts takes #{BUILT_IN.join(", ")} or a dataflow problem's class, not #{@facts}"
        end

        def constant_named(name)
          Object.const_get(name) if name.match?(/\A[A-Z]\w*(::[A-Z]\w*)*\z/) && Object.const_defined?(name)
        end
      end
    end
  end
end
