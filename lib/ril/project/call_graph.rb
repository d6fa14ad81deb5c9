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

      # The calls that lead to the method or from it within +depth+ steps. It is named as "Cart#total", or as "total"
      # for any class.
      def around(method, depth: 1)
        raise UsageError, "a depth is 1 or more, not #{depth.inspect}" unless depth.is_a?(Integer) && depth >= 1

        centre = vertices_named(method.to_s)
        near = reach(centre, depth, from: :caller, to: :callee) + reach(centre, depth, from: :callee, to: :caller)
        wanted = Set.new.compare_by_identity.merge(near)
        CallGraph.new(edges.select { |edge| wanted.include?(edge) })
      end

      # Columns count from 1, as on the command line.
      def to_json(*)
        require "json"
        JSON.generate(vertices: names.map { |name| Internal::Text.utf8(name) }, edges: edges.map { json_of(_1) })
      end

      def to_dot
        numbers = names.each_with_index.to_h
        vertices = numbers.map { |name, number| "m#{number} [label=<#{Internal::Dot.text(name)}>]" }
        ["digraph calls {", "rankdir=LR", 'node [fontname="Helvetica" shape=box]', *vertices, *arrows(numbers), "}\n"]
          .join("\n")
      end

      def to_svg = Internal::Dot.render(to_dot)

      def inspect = "#<RIL::Project::CallGraph #{edges.size} calls>"

      private

      def names = edges.flat_map { |edge| [edge.caller, edge.callee] }.uniq.sort

      def vertices_named(wanted)
        all = names
        all.include?(wanted) ? [wanted] : all.select { |name| name.b.end_with?("##{wanted}".b, ".#{wanted}".b) }
      end

      # The edges within so many steps in one direction.
      def reach(start, depth, from:, to:)
        untaken = edges.group_by(&from)
        frontier = start
        taken = []
        depth.times do
          step = frontier.flat_map { |name| untaken.delete(name) || [] }
          break if step.empty?

          taken.concat(step)
          frontier = step.map(&to)
        end
        taken
      end

      def json_of(edge)
        place = edge.location
        { caller: Internal::Text.utf8(edge.caller), callee: Internal::Text.utf8(edge.callee), guess: edge.guess?,
          path: Internal::Text.utf8(place.path), line: place.line, column: place.column + 1 }
      end

      def arrows(numbers)
        edges.group_by { numbers.values_at(_1.caller, _1.callee) }.sort.map do |(from, to), calls|
          "m#{from} -> m#{to}#{" [style=dashed]" if calls.all?(&:guess?)}"
        end
      end
    end
  end
end
