# frozen_string_literal: true

module RIL
  module Internal
    # What the native solver needs beside the problem. It guards the process from a problem that does not converge.
    class Adapter
      BASE_PASSES = 1000
      # A fact that doubles on each pass would use up the memory long before the passes.
      MAX_FACT_SIZE = 2_000_000

      attr_reader :problem, :statements

      def initialize(problem, scope)
        @problem = problem
        @scope = scope
        @statements = scope.statements
      end

      def backward? = @problem.is_a?(Dataflow::Backward)

      def branches? = @problem.respond_to?(:branch)

      def widens? = @problem.respond_to?(:widen)

      def unusual_runs = BlockRuns.unusual(@problem, @statements)

      def set_class = Set

      def initial = @initial = @problem.initial(@scope)

      # A statement has changed a fact. Gives the number of the locals of blocks that facts are known to speak of.
      def observe(index, old, new) = (@block_locals ||= BlockLocals.new(@scope)).observe(index, old, new)

      def enter_run(outside, block) = @block_locals.enter(outside, block)

      def leave_run(inside, outside, block) = @block_locals.leave(inside, outside, block)

      # A fact may need one pass for each variable and each loop that it goes through.
      def begin_pass(passes)
        return if passes <= BASE_PASSES

        @max_passes ||= BASE_PASSES + @scope.locals.size + (2 * @statements.count { _1 in Block | While | Retry })
        diverge("after #{passes} passes") if passes > @max_passes
      end

      def check_size(fact)
        diverge("with a fact of size #{fact.size}") if fact.size > MAX_FACT_SIZE
      end

      # +transfer+ has made nil of the fact. A problem that starts from nil means it. In any other, it comes from an
      # `if` or a `case` with no `else`.
      def check_nil(fact, statement)
        return if fact.nil? || @initial.nil?

        raise UsageError, "#{@problem.class}#transfer gave nil for #{statement.inspect}. It must give a fact for " \
                          "every statement: the one that it was given, where nothing changes."
      end

      private

      def diverge(how)
        raise ConvergenceError,
              "#{@problem.class} does not converge in #{@scope.name} (#{@scope.program.path}:#{@scope.node.line}) " \
              "#{how}. Check that facts compare equal with == and that join and transfer are monotone, or define widen."
      end
    end
  end
end
