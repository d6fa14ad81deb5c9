# frozen_string_literal: true

require_relative "language_server/connection"
require_relative "language_server/diagnostics"
require_relative "language_server/handlers"
require_relative "language_server/required_files"
require_relative "language_server/workspace"

module RIL
  module Internal
    # The main loop of <tt>ril lsp</tt>. One thread answers in order, and checks the open files while nothing waits.
    class LanguageServer
      ERRORS = { parse: -32_700, request: -32_600, method: -32_601, params: -32_602, internal: -32_603, early: -32_002,
                 cancelled: -32_800, failed: -32_803 }.freeze
      # Typing has to pause this long before the cops run.
      QUIET_SECONDS = 0.08

      # An error that the client is told by its code.
      class Refusal < StandardError
        attr_reader :code

        def initialize(kind, message)
          super(message)
          @code = ERRORS.fetch(kind)
        end
      end

      # +options+ are those of the project. The block loads a file of cops or macros.
      def initialize(input, output, options, &)
        @connection = Connection.new(input, output)
        required_files = RequiredFiles.new(@connection, &)
        @workspace = Workspace.new(@connection, options, required_files)
        @diagnostics = Diagnostics.new(@connection, @workspace, required_files)
        Config.forgive { @connection.show_once(_1.message) }
        @handlers = Handlers.new(@connection, @workspace, @diagnostics)
      end

      # Gives the exit status.
      def run
        until (message = @connection.receive(patience)) in { method: "exit" } | :closed
          message ? dispatch(message) : guarded { idle }
        end
        @state == :stopping ? 0 : 1
      end

      private

      def patience
        return unless @state == :running

        @diagnostics.due? ? QUIET_SECONDS : @workspace.seconds_to_poll
      end

      def idle
        return @diagnostics.publish_next if @diagnostics.due?

        # A macro may read any file, and a client watches only some.
        @handlers.watching? ? @workspace.rescan_for_macros : @workspace.rescan
      end

      def dispatch(message)
        case message
        in Refusal then @connection.refuse(nil, message)
        in { method: String => name, id: Integer | String => id } then answer(id, name, message[:params])
        in { method: String => name } unless message.key?(:id)
          guarded { @handlers.notify(name, message[:params]) } if @state == :running
        else
          id = message[:id] if message in { id: Integer | String }
          @connection.refuse(id, Refusal.new(:request, "this is neither a request nor a notification"))
        end
      end

      def answer(id, name, params)
        @connection.respond(id, result_of(id, name, params))
      rescue Connection::Interruption
        @connection.refuse(id, Refusal.new(:cancelled, "the request was cancelled"))
      rescue StandardError, ScriptError, SystemStackError => e
        kind = e.is_a?(Error) ? :failed : :internal
        @connection.refuse(id, e.is_a?(Refusal) ? e : Refusal.new(kind, e.message))
      end

      def result_of(id, name, params)
        case [@state, name]
        in [nil, "initialize"] then @handlers.start(params).tap { @state = :running }
        in [nil, _] then raise Refusal.new(:early, "the server is not initialized")
        in [:stopping, _] | [_, "initialize"] then raise Refusal.new(:request, "#{name} cannot come now")
        in [_, "shutdown"] then nil.tap { @state = :stopping }
        else @handlers.request(id, name, params)
        end
      end

      def guarded
        yield
      rescue StandardError, ScriptError, SystemStackError => e
        @connection.log("#{e.message} (#{e.class})")
      end
    end
  end
end
