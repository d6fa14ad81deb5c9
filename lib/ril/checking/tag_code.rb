# frozen_string_literal: true

module RIL
  module Internal
    # The code in the tags of an ERB template, which is all that a correction may touch.
    class TagCode
      # What would be read as a part of the tag's marks.
      MARKS = /\A[-=#%]|%>|[-=]\z/n

      # Nil unless the program is a template's.
      def self.of(program) = Native.erb_code(program)&.then { |ranges| new(program.source, ranges) }

      def initialize(source, ranges)
        @source = source.b
        @ranges = ranges
      end

      def cover?(bytes) = !around(bytes).nil?

      # Whether the template has the same text and the same tags after the edit.
      def allow?(bytes, replacement)
        code = around(bytes) or return false
        edited = @source[code.begin...bytes.begin] + replacement.b + @source[bytes.end...code.end]
        !edited.match?(MARKS)
      end

      private

      def around(bytes)
        code = @ranges.bsearch { |range| range.end >= bytes.end }
        code if code && code.begin <= bytes.begin
      end
    end
  end
end
