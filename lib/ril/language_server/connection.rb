# frozen_string_literal: true

require_relative "doorbell"
require_relative "framing"

module RIL
  module Internal
    class LanguageServer
      # The two streams. A thread reads ahead, so that a cancellation can reach the work that it is about.
      class Connection
        # It is no StandardError, so that a cop does not rescue it.
        class Interruption < Exception; end # rubocop:disable Lint/InheritException

        def initialize(input, output)
          @output = output.binmode
          @inbox = []
          @responses = {}
          @cancelled = Set[]
          @lock = Thread::Mutex.new
          @arrival = Thread::ConditionVariable.new
          @doorbell = Doorbell.new(input)
          Thread.new { listen(input.binmode) }
        end

        # The next message, :closed at the end, or nil after the seconds.
        def receive(seconds)
          @lock.synchronize do
            @arrival.wait(@lock, seconds) if @inbox.empty? && seconds
            @arrival.wait(@lock) while @inbox.empty? && !seconds
            @inbox.shift
          end
        end

        # The block is interrupted when the request is cancelled. Without a request, any message interrupts it.
        def interruptible(id = nil)
          Thread.handle_interrupt(Interruption => :never) do
            @lock.synchronize do
              raise Interruption if id ? @cancelled.include?(id) : @inbox.any?

              @work = [Thread.current, id]
            end
            @doorbell.during { Thread.handle_interrupt(Interruption => :immediate) { |*| yield } }
          ensure
            @lock.synchronize { @work = nil }
          end
        end

        def respond(id, result) = write(id:, result:).tap { @cancelled.delete(id) }

        def refuse(id, refusal)
          write(id:, error: { code: refusal.code, message: Text.utf8(refusal.message) })
          @cancelled.delete(id)
        end

        def notify(method, **params) = write(method:, params:)

        def log(text) = notify("window/logMessage", type: 1, message: Text.utf8(text))

        def show_once(text)
          notify("window/showMessage", type: 1, message: "ril: #{Text.utf8(text)}") if (@shown ||= Set[]).add?(text)
        end

        # Waits up to the seconds for the answer, and gives the id.
        def request(method, seconds, **params)
          id = "ril-#{@requests = @requests.to_i + 1}"
          write(id:, method:, params:)
          deadline = clock + seconds
          @lock.synchronize do
            @arrival.wait(@lock, [deadline - clock, 0].max) until @responses[id] || clock >= deadline
          end
          id
        end

        def refused?(id) = @responses.dig(id, :error) ? true : false

        private

        def clock = Process.clock_gettime(Process::CLOCK_MONOTONIC)

        def write(**message) = @output.tap { _1.write(Framing.frame(message)) }.flush

        def listen(input)
          until (message = Framing.read(input)).nil?
            @lock.synchronize { accept(message || {}) }
          end
        rescue IOError, SystemCallError
          nil
        ensure
          @lock.synchronize { accept(:closed) }
        end

        def accept(message)
          case message
          in { method: "$/cancelRequest", params: { id: } } then cancel(id)
          in { result: _ } | { error: _ } then @responses[message[:id]] = message if message in { id: /\Aril-/ }
          else
            @inbox << message
            interrupt(nil)
          end
          @arrival.broadcast
        end

        def cancel(id)
          @cancelled << id if @inbox.any? { _1 in { id: ^id } }
          interrupt(id) if id
        end

        def interrupt(id)
          return unless @work && @work.last == id

          @work.first.raise(Interruption)
          @work = nil
        end
      end
    end
  end
end
