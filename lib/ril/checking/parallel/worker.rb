# frozen_string_literal: true

require "English"

module RIL
  module Internal
    # A forked process that answers one question at a time. Both go through pipes, so they must be fit for Marshal.
    class Worker
      LENGTH = "Q"
      LENGTH_BYTES = 8

      # What stands for the answer of a worker that has ended without one. +how+ is such as "was killed by SIGKILL".
      Death = Struct.new(:how)

      # What it is working on.
      attr_reader :question

      # The block runs in the new process, for each question. That closes the pipes of the +others+, or they would
      # never see this process end.
      def initialize(others, &)
        questions, @questions = IO.pipe.each(&:binmode)
        @answers, answers = IO.pipe.each(&:binmode)
        @pid = fork do
          [self, *others].each(&:close)
          serve(questions, answers, &)
        end
        [questions, answers].each(&:close)
      end

      # For IO.select.
      def to_io = @answers

      def ask(question)
        @question = question
        transmit(@questions, question)
      rescue Errno::EPIPE
        # It has died, which its answer will tell.
        nil
      end

      # Waits for it. It is nil if it could not be sent.
      def answer
        receive(@answers)
      rescue EOFError
        death
      end

      def alive? = !@pid.nil?

      def close = [@questions, @answers].each(&:close)

      def stop
        close
        return unless alive?

        Process.kill(:KILL, @pid)
        Process.wait(@pid)
        @pid = nil
      end

      private

      def serve(questions, answers)
        until questions.eof?
          answer = yield receive(questions)
          $stdout.flush
          transmit(answers, answer)
        end
      ensure
        leave($ERROR_INFO)
      end

      # By <tt>exit!</tt>, since the +at_exit+ blocks are the parent's. +cause+ is the exception on its way out, if any.
      def leave(cause)
        warn cause.full_message(highlight: false) unless cause in nil | SystemExit | SignalException | Errno::EPIPE
      ensure
        exit!(cause.is_a?(SystemExit) ? cause.status : cause.nil?)
      end

      # The length comes first, so that half a message is told from one that cannot be loaded.
      def transmit(pipe, message)
        bytes = Marshal.dump(message)
        pipe.write([bytes.bytesize].pack(LENGTH), bytes)
      rescue TypeError
        transmit(pipe, nil)
      end

      def receive(pipe)
        bytes = read(pipe, read(pipe, LENGTH_BYTES).unpack1(LENGTH))
        Marshal.load(bytes, freeze: true)
      rescue ArgumentError
        # It names a class that only the other process has loaded.
        nil
      end

      def read(pipe, size)
        bytes = pipe.read(size)
        bytes&.bytesize == size ? bytes : raise(EOFError)
      end

      def death
        _, status = Process.wait2(@pid)
        @pid = nil
        return Death.new("exited with status #{status.exitstatus}") unless status.signaled?

        Death.new("was killed by SIG#{Signal.signame(status.termsig)}")
      end
    end
  end
end
