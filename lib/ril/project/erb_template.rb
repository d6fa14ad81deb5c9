# frozen_string_literal: true

module RIL
  module Internal
    # Tells a generator's template from a file that has a syntax error. One that is named +.rb+ may yet be ERB, and one
    # that is named +.erb+ may be meant for another dialect.
    class ErbTemplate
      TAG = /<%.*?%>/mn
      FOLDER = %r{(?:\A|/)(?:templates?|generators)/}n
      BEFORE_CONSTANT = /(\b(?:class|module)[ \t]+|::)(?=<%=)/n
      VIEWS = "/app/views/"

      # Whether lowering reads the file as ERB.
      def self.named?(path) = path.end_with?(".erb")

      # Whether what came of parsing is a syntax error that only says so. Without +source+, the file is read.
      def self.behind?(result, target, source = nil)
        result.is_a?(SyntaxError) && new(result.path, source || File.binread(result.path), target).template?
      rescue SystemCallError, FileError
        false
      end

      def initialize(path, source, target)
        @path = path
        @target = target
        # Past the last "%>", each "<%" would start a search to the end of the file.
        before, closer, @tail = source.b.rpartition("%>")
        @tagged = before + closer
      end

      # No sign is enough alone. A lost quote puts the tags of a string into the code, a mistake may lie between a "<%"
      # and a "%>" of two strings, and any folder may hold plain Ruby.
      def template?
        return for_generator? if ErbTemplate.named?(@path)
        return false unless @tagged.match?(TAG)

        error_when_filled = first_error { |tag| tag.start_with?("<%=") ? "xx" : "  " }
        # Two commas are an error in code, and change nothing in a string or a comment.
        tag_in_code = first_error { ",," } != error_when_filled
        signs = [tag_in_code, error_when_filled.nil?, in_template_folder?]
        signs.count(true) >= 2
      end

      private

      # With each tag replaced by what the block gives.
      def first_error(&)
        text = @tagged.gsub(BEFORE_CONSTANT, '\1X').gsub(TAG, &) + @tail
        Native.parse(text, @path, @target.for(@path), false)
        nil
      rescue SyntaxError => e
        [e.line, e.column, e.reason]
      end

      def in_template_folder? = absolute_path.match?(FOLDER)

      # An application may have views of things that it calls templates.
      def for_generator? = "#{absolute_path.partition(VIEWS).first}/".match?(FOLDER)

      def absolute_path = File.absolute_path(@path.b, Dir.pwd.b)
    end
  end
end
