# frozen_string_literal: true

module RIL
  module Internal
    # A problem whose facts are any Ruby values, compared with ==. A subclass of Forward or Backward defines
    # <tt>initial(scope)</tt>, <tt>join(a, b)</tt> and <tt>transfer(fact, statement)</tt>. It may define
    # <tt>branch(fact, condition, truthy)</tt>, <tt>widen(old, new)</tt> and <tt>block_runs(call)</tt>.
    class Problem
      include BlockRuns

      def solve(scope)
        missing = %i[initial join transfer].reject { respond_to?(_1) }
        raise UsageError, "#{self.class} must define #{missing.join(" and ")}" unless missing.empty?
        raise UsageError, "solve takes a scope, not #{scope.inspect}" unless scope.is_a?(Scope)

        adapter = Adapter.new(self, scope)
        facts = Native.solve(adapter, scope, [])
        Solutions.build(scope, self.class.to_s, adapter.statements.size, facts) do |fact|
          # Many statements share one collection, and the caller may change the one that it gets.
          (fact in Set | Hash | Array) ? fact.clone : fact
        end
      end
    end
  end

  module Dataflow
    # Facts flow from the entry, where +initial+ holds.
    class Forward < Internal::Problem; end

    # Facts flow from the exits, where +initial+ holds.
    class Backward < Internal::Problem; end
  end
end
