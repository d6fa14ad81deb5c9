# frozen_string_literal: true

require_relative "draft"

module RIL
  module Internal
    # The part of a Store that takes questions about a place in one of its files.
    module Places
      def cursor(path, line, column)
        path = File.path(path)
        name = [key(path), (key(File.realpath(path)) if File.symlink?(path))].find { @entries.key?(_1) }
        raise UsageError, "#{Text.utf8(path)} is not a file of the project" unless name

        is_place = [line, column].all?(Integer) && line.positive? && !column.negative?
        return Native::Cursor.new(name, line, column) if is_place

        raise UsageError, "lines count from 1 and columns from 0, so #{line.inspect}:#{column.inspect} is no place"
      end

      def type_at(cursor) = native.type_at(cursor)&.then { |inferred| Solution.type_from(inferred) }

      def completions(path, line, column, text = nil)
        name = cursor(path, line, column).key
        found = draft_of(name, text)&.complete(line, column) do |program, place, prefix|
          native.completions(macros.of_draft(name, program), Native::Cursor.new(name, *place), prefix)
        end
        found || []
      end

      private

      # Nil if the file has no text.
      def draft_of(name, text)
        entry = @entries.fetch(name)
        good = @native.source(name)
        text ||= entry.draft || good || (read(entry.path) if entry.error.is_a?(SyntaxError)) or return
        Draft.new(text, good, erb: ErbTemplate.named?(entry.path)) { parse(entry.path, _1) }
      end
    end
  end
end
