# frozen_string_literal: true

require_relative "../regular_file"

module RIL
  module Internal
    # A gemspec, read as text. One that RubyGems wrote says most in its header. Of any other, only literals are read.
    class Gemspec
      STUB = /^# stub: (\S+) (\S+) (\S+) ([^\r\n]*)\r?\n(# stub: )?/
      LITERAL = /\[[^\]]*|%[wW][\[({][^\])}]*|["'].*/
      STRING = /"([^"\\#]*)"|'([^'\\]*)'/

      attr_reader :path, :name, :version, :platform, :require_paths

      # Nil if it cannot be read: RubyGems passes over such a gem too.
      def self.read(path)
        new(path, RegularFile.read(path).force_encoding("UTF-8").scrub)
      rescue ReadError
        nil
      end

      def initialize(path, text)
        @path = path
        @text = text
        stub = STUB.match(text)
        stub ? read_stub(stub) : read_literals
      end

      def full_name = platform == "ruby" ? "#{name}-#{version}" : "#{name}-#{version}-#{platform}"

      def extension? = @extension

      def listed_files = @listed_files ||= literals("files")

      def listed_code? = listed_files.any? { _1.end_with?(".rb") && on_load_path(_1) != _1 }

      # A listed file without its require path. Some default gems list their files that way already.
      def on_load_path(file)
        root = require_paths.find { file.start_with?("#{_1}/") }
        root ? file.delete_prefix("#{root}/") : file
      end

      private

      def read_stub(stub)
        @name, @version, @platform = stub.captures.first(3).map { _1.delete("\0") }
        @require_paths = stub[4].split("\0")
        @extension = !stub[5].nil?
      end

      def read_literals
        @name = literals("name").first
        @version = literals("version").first
        @platform = literals("platform").first || "ruby"
        @require_paths = literals("require_paths?")
        @require_paths = ["lib"] | @require_paths if @require_paths.empty? || @text.match?(/\.require_paths *(<<|\+=)/)
        @extension = @text.match?(/^[^#\n]*\.extensions *(=|<<|\+=)/)
      end

      # The strings that are given to an attribute, as in <tt>spec.require_paths = %w[lib ext]</tt>.
      def literals(attribute)
        value = @text[/^[ \t]*\w+\.#{attribute} *(?:=|<<|\+=) *(#{LITERAL})/, 1].to_s.delete("\0")
        value.start_with?("%") ? value[3..].split : value.scan(STRING).map { |double, single| double || single }
      end
    end
  end
end
