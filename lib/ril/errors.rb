# frozen_string_literal: true

module RIL
  # The ancestor of every error that ril raises.
  class Error < StandardError; end

  # A method or the command line was given something that it cannot use.
  class UsageError < Error; end

  # A dataflow problem did not reach a fixpoint.
  class ConvergenceError < Error; end

  # Something is wrong with one file. Other files are not affected.
  class FileError < Error
    # The +reason+ is the message without the place.
    attr_reader :path, :reason

    def initialize(path, reason, message = "#{path}: #{reason}")
      @path = path
      @reason = reason
      super(message)
    end
  end

  # The file could not be read.
  class ReadError < FileError; end

  # The file is too large, or nested too deeply.
  class LimitError < FileError; end

  # A rewriter gave something that does not fit its place, such as a bad template.
  class RewriteError < FileError; end

  # A macro failed on something in the file. The other macros have gone on.
  class MacroError < FileError; end

  # A fault in ril or in one of its parsers.
  class InternalError < FileError; end

  # The file is not valid Ruby.
  class SyntaxError < FileError
    attr_reader :location, :source_line

    def initialize(location, reason, source_line)
      @location = location
      @source_line = source_line
      super(location.path, reason, ["#{location}: #{reason}", *location.excerpt(source_line)].join("\n"))
    end

    def line = location.line

    def column = location.column
  end
end
