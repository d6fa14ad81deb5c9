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
          parser.on("-f", "--format FORMAT", %w[dot svg json], "dot, svg or json") { @format = _1 }
          parser.on("--around METHOD", "Only the calls that lead to or from Cart#total, or any total") { @around = _1 }
          parser.on("--depth STEPS", Integer, "How far --around goes (default: 1)") { @depth = _1 }
          super
        end

        def execute(paths)
          raise UsageError, "--depth needs --around" if @depth && !@around
          raise UsageError, "--depth is 1 or more, not #{@depth}" if @depth && @depth < 1

          project = project_of(paths)
          graph = solving(project) { @around ? graph_around(project, Text.utf8(@around)) : project.call_graph }
          @output.write render(graph)
          report_errors(project)
        end

        def graph_around(project, method)
          graph = project.call_graph.around(method, depth: @depth || 1)
          return graph if graph.edges.any? || project.index.definitions(method).any?

          report_errors(project)
          raise UsageError, "the project has no method #{method}; name one as Cart#total, Cart.build or total"
        end

        def render(graph)
          case @format
          when "svg" then graph.to_svg
          when "json" then "#{graph.to_json}\n"
          else graph.to_dot
          end
        end
      end
    end
  end
end
