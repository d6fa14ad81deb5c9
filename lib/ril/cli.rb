# frozen_string_literal: true

require "optparse"
require_relative "cli/commands"

module RIL
  # The +ril+ command.
  class CLI
    INTERRUPTED = 130
    # As a shell reports a command that SIGPIPE ended.
    PIPE_CLOSED = 141
    private_constant :INTERRUPTED, :PIPE_CLOSED

    def initialize(input: $stdin, output: $stdout, errors: $stderr)
      @streams = { input:, output:, errors: }
    end

    # Gives the exit status.
    def run(arguments)
      dispatch(*arguments).tap { @streams[:output].flush }
    rescue Errno::EPIPE
      PIPE_CLOSED
    rescue Error, OptionParser::ParseError, SystemCallError => e
      @streams[:errors].puts "ril: #{plain(e)}"
      Internal::Commands::COULD_NOT_RUN
    rescue Interrupt
      INTERRUPTED
    end

    private

    # Ruby's own message names the C function that failed.
    def plain(error)
      return error.message unless error.is_a?(SystemCallError)

      subject = Internal::Text.utf8(error.message)[/ - (.*)/m, 1]
      subject = "the output cannot be written" if subject == "<STDOUT>" || (subject.nil? && error.is_a?(Errno::ENOSPC))
      [*subject, SystemCallError.new(nil, error.errno).message].join(": ")
    end

    def dispatch(name = nil, *arguments)
      case name
      when "-v", "--version", "version" then answer("ril #{VERSION}")
      when "-h", "--help", "help" then arguments.empty? ? answer(help) : dispatch(arguments.first, "--help")
      when nil then raise UsageError, "no command was given\n#{help}"
      else command(name).new(**@streams).call(arguments)
      end
    end

    def answer(text)
      @streams[:output].puts text
      0
    end

    def command(name)
      Internal::Commands.named(name) or raise UsageError, "there is no command #{name.inspect}\n#{help}"
    end

    def help
      lines = Internal::Commands::BY_NAME.keys.map { "    #{_1.ljust(10)} #{command(_1)::SUMMARY}" }
      ["Usage: ril COMMAND [OPTIONS]", "", *lines, "", "ril COMMAND --help shows the options of one."].join("\n")
    end
  end
end
