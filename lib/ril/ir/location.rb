# frozen_string_literal: true

module RIL
  # A range of a file. Lines count from 1, and columns count characters from 0. The end is exclusive.
  class Location
    EXCERPT_WIDTH = 200
    private_constant :EXCERPT_WIDTH

    attr_reader :path, :line, :column, :end_line, :end_column, :byte_range

    # In characters.
    attr_reader :length

    def initialize(path, start, finish, length, byte_range)
      @path = path
      @line, @column = start
      @end_line, @end_column = finish
      @length = length
      @byte_range = byte_range
      freeze
    end

    def to_h = { path:, line:, column:, end_line:, end_column: }

    def deconstruct_keys(_keys) = to_h

    def ==(other) = other.is_a?(Location) && to_h == other.to_h
    alias eql? ==

    def hash = to_h.hash

    # As editors and the command line spell it, with columns from 1.
    def to_s = "#{path.scrub}:#{line}:#{column + 1}"

    def inspect = "#<RIL::Location #{self}-#{end_line}:#{end_column + 1}>"

    # The given first line of the range with carets under it, cut to fit a screen and safe to print on a terminal.
    def excerpt(source_line)
      return [] if source_line.strip.empty?

      from = source_line.size > EXCERPT_WIDTH ? [column - (EXCERPT_WIDTH / 4), 0].max : 0
      text = Internal::Text.printable(source_line[from, EXCERPT_WIDTH])
      [text, carets(text, from)]
    end

    private

    def carets(text, from)
      finish = end_line == line ? [end_column - from, text.size].min : text.size
      text[0, column - from].to_s.gsub(/[^\t]/, " ") + ("^" * [finish - column + from, 1].max)
    end
  end
end
