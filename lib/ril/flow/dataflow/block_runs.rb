# frozen_string_literal: true

module RIL
  module Internal
    # Lets a problem say when blocks run.
    module BlockRuns
      ANSWERS = %i[once during later].freeze
      private_constant :ANSWERS

      # The answers of the problem that differ from the usual ones, by the index of its call in +statements+.
      def self.unusual(problem, statements)
        return {} if Kernel.instance_method(:method).bind_call(problem, :block_runs).owner == self

        statements.each_with_index.with_object({}) do |(call, index), unusual|
          next unless call in Call(block: Block)

          answer = problem.__send__(:block_runs, call)
          unless ANSWERS.include?(answer)
            raise UsageError, "#{problem.class}#block_runs must give :once, :during or :later, not #{answer.inspect}"
          end

          unusual[index] = answer unless answer == Native.block_runs(call)
        end
      end

      # When the block of the call runs: +:once+, +:during+ the call, or also +:later+.
      def block_runs(call)
        raise UsageError, "block_runs takes a call, not #{call.inspect}" unless call.is_a?(Statement)

        Native.block_runs(call)
      end
    end
  end
end
