# frozen_string_literal: true

module RIL
  module Internal
    module Commands
      # A bar that appears on a terminal once a run has taken a while, and leaves no trace. It never goes back: each
      # piece of work takes a share of what is left of it.
      class Progress
        QUIET_SECONDS = 0.7
        SECONDS_BETWEEN_DRAWINGS = 0.1
        WIDTH = 30
        # Of what is left, while other work may follow.
        SHARE_OF_SOLVING = 0.9

        def self.show(stream, *arguments, **options)
          progress = new(stream, *arguments, **options)
          yield progress
        ensure
          progress&.clear
        end

        # +total+ is the number of files. If the project is solved after them, they take only half of the bar.
        def initialize(stream, total = 0, solves_last: false)
          @stream = stream if stream.tty?
          @total = total
          @steps = solves_last ? 2 * total : total
          @done = 0
          @filled = 0.0
          @due = now + QUIET_SECONDS
        end

        # One more file is done.
        def step
          @filled += (1 - @filled) / (@steps - @done)
          @done += 1
          draw { "#{@done}/#{@total} files" }
        end

        # Moves on whenever the project is being solved.
        def watch(project) = Store.of(project).solver.observer = ->(share) { solving(share) }

        # The solver's estimate may fall. It is nil at the end.
        def solving(share)
          return @before_solving = nil unless share

          @before_solving ||= @filled
          @filled = [@filled, @before_solving + ((1 - @before_solving) * SHARE_OF_SOLVING * share)].max
          draw { "inferring types" }
        end

        def clear = @drawn && @stream.write("\r\e[K")

        private

        def draw
          return unless @stream && now >= @due

          @due = now + SECONDS_BETWEEN_DRAWINGS
          # A shorter line has to cover the one before.
          @drawn = "\r[#{("=" * (WIDTH * @filled).round).ljust(WIDTH)}] #{yield}".ljust(@drawn.to_s.size)
          @stream.write(@drawn)
        end

        def now = Process.clock_gettime(Process::CLOCK_MONOTONIC)
      end
    end
  end
end
