# frozen_string_literal: true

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
        vertices, links = Native.steps(scope)
        subjects = vertices.to_h { |number, subject, _reachable| [number, subject] }
        links.map { |from, to, label| Edge.new(subjects[from], subjects[to], label).freeze }.uniq.freeze
      end
    end

    def edges_from(vertex) = (@edges_from ||= edges.group_by(&:from)).fetch(vertex, [])

    def edges_to(vertex) = (@edges_to ||= edges.group_by(&:to)).fetch(vertex, [])

    def successors(vertex) = edges_from(vertex).map(&:to).uniq

    def predecessors(vertex) = edges_to(vertex).map(&:from).uniq

    def reachable?(statement) = Native.reachable?(scope, statement)

    def inspect = "#<RIL::CFG #{scope.name}: #{scope.statements.size} statements, #{edges.size} edges>"
  end
end
