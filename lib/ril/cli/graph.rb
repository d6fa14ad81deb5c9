# frozen_string_literal: true

module RIL
  module Internal
    module Commands
      # ril graph
      class Graph < ProjectCommand
        USAGE = "graph [PATH...] [OPTIONS]"
        SUMMARY = "Draws the call graph of a project. A dashed call is a guess from the name."

        private

        def define_options(parser)
          parser.on("-f", "--format FORMAT", %w[dot svg], "dot or svg") { @format = _1 }
          super
        end

        def execute(paths)
          project = project_of(paths)
          @output.write(project.call_graph.then { @format == "svg" ? _1.to_svg : _1.to_dot })
          report_errors(project)
        end
      end
    end
  end
end
