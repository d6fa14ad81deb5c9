# frozen_string_literal: true

module RIL
  module Internal
    # What the native solver calls. It guards the solver's facts from the problem, and the process from a problem that
    # does not converge.
    class Adapter
      BASE_PASSES = 1000
      # A fact that doubles on each pass would use up the memory long before the passes.
      MAX_FACT_SIZE = 2_000_000

      attr_reader :statements

      def initialize(problem, scope)
        @problem = problem
        @scope = scope
        @statements = scope.statements
        @block_locals = BlockLocals.new(scope)
      end

      def backward? = @problem.is_a?(Dataflow::Backward)

      def branches? = @problem.respond_to?(:branch)

      def widens? = @problem.respond_to?(:widen)

      def unusual_runs = BlockRuns.unusual(@problem, @statements)

      def initial = @initial = @problem.initial(@scope)

      def join(first, second) = bounded(@problem.join(own(first), second))

      def transfer(fact, index)
        result = @problem.transfer(own(fact), @statements[index])
        refuse_nil(@statements[index]) if result.nil? && !fact.nil? && !@initial.nil?
        @block_locals.observe(index, fact, result)
        bounded(result)
      end

      def enter_run(outside, block) = @block_locals.enter(outside, block)

      def leave_run(inside, outside, block) = @block_locals.leave(inside, outside, block)

      def branch(fact, condition, truthy) = @problem.branch(own(fact), condition, truthy)

      def widen(old, new) = @problem.widen(own(old), own(new))

      # A fact may need one pass for each variable and each loop that it goes through.
      def begin_pass(passes)
        return if passes <= BASE_PASSES

        @max_passes ||= BASE_PASSES + @scope.locals.size + (2 * @statements.count { _1 in Block | While | Retry })
        diverge("after #{passes} passes") if passes > @max_passes
      end

      private

      # A copy, so that <tt>fact << item</tt> does not change what the solver has stored.
      def own(fact)
        case fact
        when Set, Hash, Array then fact.dup
        else fact
        end
      end

      def bounded(fact)
        case fact
        when Array, String then diverge("with a fact of size #{fact.size}") if fact.size > MAX_FACT_SIZE
        end
        fact
      end

      # A problem that starts from nil means it. In any other, it comes from an `if` or a `case` with no `else`.
      def refuse_nil(statement)
        raise UsageError, "#{@problem.class}#transfer gave nil for #{statement.inspect}. It must give a fact for " \
                          "every statement: the one that it was given, where nothing changes."
      end

      def diverge(how)
        raise ConvergenceError,
              "#{@problem.class} does not converge in #{@scope.name} (#{@scope.program.path}:#{@scope.node.line}) " \
              "#{how}. Check that facts compare equal with == and that join and transfer are monotone, or define widen."
      end
    end
  end
end
