# frozen_string_literal: true

module RIL
  module Internal
    # Writes the graph of a scope in Graphviz's language.
    class Dot
      EDGE_STYLES = {
        "normal" => "", "true" => 'label="true" color="#1a7f37" fontcolor="#1a7f37"',
        "false" => 'label="false" color="#cf222e" fontcolor="#cf222e"',
        "exception" => 'label="exception" style=dashed color="#8c959f" fontcolor="#8c959f"'
      }.freeze
      RAISED_STYLE = 'style=dotted color="#afb8c1" weight=0 tooltip="exception"'
      WIDTH = 60

      class << self
        def combine(graphs)
          <<~DOT
            digraph ril {
            graph [fontname="Helvetica" labeljust=l nodesep=0.3 ranksep=0.3]
            node [fontname="Courier" fontsize=11 shape=box]
            edge [fontname="Helvetica" fontsize=9]
            #{graphs.each_with_index.map { |graph, index| graph.cluster("s#{index}") }.join("\n")}
            }
          DOT
        end

        # For an HTML label, in which Graphviz also expands what follows a backslash.
        def text(value)
          Text.printable(value).tr("\t\uFFFE\uFFFF", "?").gsub("\\") { "\\\\" }.gsub(/[&<>"\[\]]/) { "&##{_1.ord};" }
        end

        def render(dot)
          require "open3"
          svg, errors, status = Open3.capture3("dot", "-Tsvg", stdin_data: dot)
          status.success? ? svg.force_encoding("UTF-8") : raise(Error, "Graphviz failed: #{errors}")
        rescue Errno::ENOENT
          raise Error, "SVG needs Graphviz's dot command (on Debian: apt-get install graphviz)"
        end
      end

      def initialize(scope, facts)
        @scope = scope
        @facts = facts
      end

      def to_s = self.class.combine([self])

      def cluster(prefix)
        graph = Native.steps(@scope)
        vertices = drawn(graph.vertices)
        lines = vertices.map { |number, step| "#{prefix}_#{number} [#{vertex(step.subject, step.reachable)}]" }
        lines.concat(arrows(prefix, graph.edges, vertices))
        ["subgraph cluster_#{prefix} {", "label=<#{text(@scope.name)}>", *lines, "}"].join("\n")
      end

      private

      # By number, and without an exit that no path reaches.
      def drawn(vertices)
        vertices.select { |step| step.reachable || !step.subject.is_a?(Symbol) }.to_h { |step| [step.number, step] }
      end

      # Nearly every statement can leave the scope by an exception. Those edges are faint and do not shape the picture.
      def arrows(prefix, edges, vertices)
        edges.select { |edge| vertices.key?(edge.from) && vertices.key?(edge.to) }.map do |edge|
          style = vertices[edge.to].subject == :raised ? RAISED_STYLE : EDGE_STYLES[edge.label.name]
          "#{prefix}_#{edge.from} -> #{prefix}_#{edge.to} [#{style}]"
        end
      end

      def vertex(subject, reachable)
        return "shape=oval label=#{subject == :raised ? '"exception"' : subject}" if subject.is_a?(Symbol)

        code = row("#{subject.line}: #{Native.headline(subject)}")
        return "style=filled fillcolor=\"#eaeef2\" label=<#{code}>" unless reachable
        return "label=<#{code}>" unless @facts

        # The fact after a statement with branches belongs where they meet, not at its test.
        after = fact("out", @facts.after(subject)) unless subject in If | While | Begin | Match
        "label=<#{fact("in", @facts.before(subject))}#{code}#{after}>"
      end

      def fact(side, value)
        %(<font color="#0969da" point-size="9">#{row("#{side}: #{value.nil? ? "-" : @facts.describe(value)}")}</font>)
      end

      def row(line) = line.scrub[0, WIDTH * 8].scan(/.{1,#{WIDTH}}/mo).map { %(#{text(_1)}<br align="left"/>) }.join

      def text(value) = Dot.text(value)
    end
  end
end
