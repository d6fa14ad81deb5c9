# frozen_string_literal: true

require_relative "dot"

module RIL
  # The control-flow graph of a scope. Its vertices are the statements, +:entry+, +:exit+ and +:raised+, which is where
  # an exception leaves the scope.
  class CFG
    # The +label+ is +:normal+, +:true+, +:false+ or +:exception+.
    Edge = Struct.new(:from, :to, :label)

    attr_reader :scope

    def initialize(scope)
      @scope = scope
    end

    def edges
      @edges ||= begin
        graph = Internal::Native.steps(scope)
        subjects = graph.vertices.to_h { |vertex| [vertex.number, vertex.subject] }
        graph.edges.map { |edge| Edge.new(subjects[edge.from], subjects[edge.to], edge.label).freeze }.uniq.freeze
      end
    end

    def edges_from(vertex) = (@edges_from ||= edges.group_by(&:from)).fetch(vertex, [])

    def edges_to(vertex) = (@edges_to ||= edges.group_by(&:to)).fetch(vertex, [])

    def successors(vertex) = edges_from(vertex).map(&:to).uniq

    def predecessors(vertex) = edges_to(vertex).map(&:from).uniq

    def reachable?(statement) = Internal::Native.reachable?(scope, statement)

    # Whether every path to +statement+ passes +dominator+. A statement that some path reaches dominates itself.
    def dominates?(dominator, statement)
      passed = scope.dominators.before(statement) or return false

      dominator == statement || passed.include?(dominator)
    end

    # The closest other statement that dominates this one, or nil if there is none.
    def immediate_dominator(statement)
      facts = scope.dominators
      (facts.before(statement).to_a - [statement]).max_by { facts.before(_1).size }
    end

    # The graph for Graphviz. +facts+ are those of any analysis, and stand beside the statements.
    def to_dot(facts: nil) = Internal::Dot.new(scope, facts).to_s

    # The picture, drawn by Graphviz's +dot+.
    def to_svg(facts: nil) = Internal::Dot.render(to_dot(facts:))

    def to_json(*) = Internal::Native.cfg_json(scope, scope.name)

    def pretty_print(printer)
      name = ->(vertex) { vertex.is_a?(Symbol) ? vertex : "#{vertex.line}: #{Internal::Native.headline(vertex)}" }
      lines = edges.map { "  #{name[_1.from]}  -#{_1.label unless _1.label == :normal}->  #{name[_1.to]}" }
      printer.text([inspect, *Internal::Table.excerpt(lines)].join("\n"))
    end

    def inspect = "#<RIL::CFG #{scope.name}: #{scope.statements.size} statements, #{edges.size} edges>"
  end
end
