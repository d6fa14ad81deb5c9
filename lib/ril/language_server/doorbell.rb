# frozen_string_literal: true

require "fcntl"

module RIL
  module Internal
    class LanguageServer
      # Makes the main thread give way when input arrives. Ruby would let a busy cop run on for a tenth of a second
      # before the thread that reads had its turn, but it runs the handler of a signal at once.
      class Doorbell
        # F_SETOWN and O_ASYNC, which Fcntl lacks. The second numbers are those of macOS and the BSDs.
        SET_OWNER, ASYNCHRONOUS = RUBY_PLATFORM.include?("linux") ? [8, 0x2000] : [6, 0x40]
        READING_SECONDS = 0.002

        def initialize(input)
          return unless input.is_a?(IO) && (input.stat.pipe? || input.stat.socket?)

          input.fcntl(SET_OWNER, Process.pid)
          Signal.trap("IO") { sleep READING_SECONDS }
          @flags = input.fcntl(Fcntl::F_GETFL)
          @input = input
        rescue SystemCallError, NotImplementedError
          nil # Then the reader waits for its turn.
        end

        # It rings only within the block.
        def during
          @input&.fcntl(Fcntl::F_SETFL, @flags | ASYNCHRONOUS)
          yield
        ensure
          @input&.fcntl(Fcntl::F_SETFL, @flags)
        end
      end
    end
  end
end
