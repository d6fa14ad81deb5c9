# frozen_string_literal: true

require_relative "../flow/dot"

module RIL
  class Project
    # Which of the project's methods call which.
    class CallGraph
      # The +caller+ is a method, a class body or a file. A guess rests on the name alone, as the receiver is unknown.
      Edge = Struct.new(:caller, :callee, :location, :guess) { alias_method :guess?, :guess }

      attr_reader :edges

      def initialize(calls)
        @edges = calls.map { |call| Edge.new(call.caller, call.callee, call.location, call.guess).freeze }
        @edges.freeze
      end

      def to_dot
        numbers = edges.flat_map { [_1.caller, _1.callee] }.uniq.sort.each_with_index.to_h
        vertices = numbers.map { |name, number| "m#{number} [label=<#{Internal::Dot.text(name)}>]" }
        ["digraph calls {", "rankdir=LR", 'node [fontname="Helvetica" shape=box]', *vertices, *arrows(numbers), "}\n"]
          .join("\n")
      end

      def to_svg = Internal::Dot.render(to_dot)

      def inspect = "#<RIL::Project::CallGraph #{edges.size} calls>"

      private

      def arrows(numbers)
        edges.group_by { numbers.values_at(_1.caller, _1.callee) }.sort.map do |(from, to), calls|
          "m#{from} -> m#{to}#{" [style=dashed]" if calls.all?(&:guess?)}"
        end
      end
    end
  end
end
