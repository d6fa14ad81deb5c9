# frozen_string_literal: true

module RIL
  module Internal
    # What a cop is for, from the comment above its class.
    class CopDescription
      # Comments for Ruby and for other tools.
      PRAGMA = /\A#(?:!|\s*(?:-\*-|(?:frozen_string_literal|(?:en)?coding|typed|rubocop|ril)\s*:|:nodoc:))/

      # Markdown, in which an example is indented.
      attr_reader :text

      def self.of(cop) = new(comment_above(cop) || plain_message(cop) || "Reports what the cop #{cop.cop_name} finds.")

      def initialize(text)
        @text = text
      end

      # The first sentence.
      def summary = prose[/\A.*?[.!?](?= [[:upper:]`]|\z)/] || prose

      # On one line, and without the examples.
      def prose
        paragraphs = text.split(/\n{2,}/).grep_v(/\A(?: {2}|@example|```)/)
        (paragraphs.empty? ? text : paragraphs.join(" ")).split.join(" ")
      end

      class << self
        private

        def comment_above(cop)
          path, line = Object.const_source_location(cop.name)
          return unless path && File.file?(path)

          above = Text.utf8(File.binread(path)).lines.first(line - 1).map(&:strip)
          comment = above.reverse.take_while { |text| text.start_with?("#") }.reverse.grep_v(PRAGMA)
          text = comment.map { |comment_line| comment_line.sub(/\A#+ ?/, "") }.join("\n").strip
          text unless text.empty?
        rescue NameError, SystemCallError
          nil
        end

        # A message with holes describes nothing.
        def plain_message(cop)
          message = Text.utf8(cop.const_get(:MSG)).strip if cop.const_defined?(:MSG)
          message unless message.nil? || message.empty? || message.match?(/%[<{a-z]/)
        end
      end
    end
  end
end
