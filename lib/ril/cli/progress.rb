# frozen_string_literal: true

module RIL
  module Internal
    module Commands
      # A bar that appears on a terminal once a run has taken a while, and leaves no trace.
      class Progress
        QUIET_SECONDS = 0.7
        WIDTH = 30

        def self.show(stream, total)
          progress = new(stream, total)
          yield progress
        ensure
          progress&.clear
        end

        def initialize(stream, total)
          @stream = stream if stream.tty?
          @total = total
          @done = 0
          @due = now + QUIET_SECONDS
        end

        def step
          @done += 1
          return unless @stream && now >= @due

          @due = now + 0.1
          @drawn = @stream.write("\r[#{("=" * (WIDTH * @done / @total)).ljust(WIDTH)}] #{@done}/#{@total} files")
        end

        def clear = @drawn && @stream.write("\r\e[K")

        private

        def now = Process.clock_gettime(Process::CLOCK_MONOTONIC)
      end
    end
  end
end
