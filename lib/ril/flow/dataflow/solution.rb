# frozen_string_literal: true

module RIL
  module Dataflow
    # The facts of a solved problem.
    class Solution < Facts
      # The block is given a number: two for each statement, and then one for the entry and each of the exits.
      def initialize(scope, title, count, &fact)
        @fact = fact
        @count = count
        super(scope, title) do |node, after|
          fact.call((2 * Internal::Native.statement_index(scope, node)) + (after ? 1 : 0))
        end
      end

      def at_entry = @fact.call(2 * @count)

      # The fact where the scope ends normally, or nil if it never does.
      def at_exit = @fact.call((2 * @count) + 1)

      # The fact where an exception leaves the scope, or nil if none can.
      def at_raised = @fact.call((2 * @count) + 2)
    end
  end
end
