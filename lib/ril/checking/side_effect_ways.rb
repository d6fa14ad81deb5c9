# frozen_string_literal: true

require_relative "callback_blocks"

module RIL
  module Internal
    # The calls that lead from a scope to a side effect, or nil.
    class SideEffectWays < Dataflow::Summary
      # With more of its calls under conditions, a way is seldom taken, if it can be at all.
      MAX_CONDITIONS = 2
      # A block has no summary, so it is followed anew each time. It may save its own record, and so lead to itself.
      MAX_NESTED_CALLBACKS = 2

      def initialize(project, effects, deferring, skipped)
        super()
        @callbacks = CallbackBlocks.new(project)
        @effects = effects
        @deferring = deferring
        @skipped = skipped
      end

      def initial(_scope) = nil

      def summarize(scope)
        ways = calls_run_by(scope.node).filter_map { |call| way_from(call) { |inner| summaries_of(inner) } }
        ways.select { |way| conditions_on(way) <= MAX_CONDITIONS }.min_by { |way| [conditions_on(way), way.size] }
      end

      # In a cycle, any way will do.
      def widen(old, new) = old || new

      # The block gives the summaries of a call.
      def way_from(call, depth = 0, &)
        return [call] if call.is_a?(Call) && @effects.include?(call)
        return if call.is_a?(Call) && @skipped.include?(call)

        shortest = (yield(call) + ways_in_callbacks(call, depth, &)).compact.min_by(&:size)
        shortest && [call, *shortest]
      end

      def calls_run_by(node)
        later = node.descendants(Lambda, Def, Call).select { |inner| later?(inner) }
        node.descendants(Call, Super) - later.flat_map { |inner| inner.descendants(Call, Super) }
      end

      private

      def ways_in_callbacks(call, depth, &)
        return [] if depth == MAX_NESTED_CALLBACKS

        calls = @callbacks.run_by(call).flat_map { |block| calls_run_by(block) }
        calls.map { |inner| way_from(inner, depth + 1, &) }
      end

      def conditions_on(way) = way.count { |call| call.ancestors.take_while { !_1.is_a?(Def) }.any?(If) }

      def later?(node)
        !node.is_a?(Call) || (node.block && (%i[lambda proc].include?(node.name) || @deferring.include?(node)))
      end
    end
  end
end
