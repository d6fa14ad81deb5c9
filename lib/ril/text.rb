# frozen_string_literal: true

module RIL
  module Internal
    # Makes text from files and users fit for messages and reports.
    module Text
      def self.utf8(text)
        text = text.to_s
        return text.dup.force_encoding("UTF-8").scrub if [Encoding::BINARY, Encoding::US_ASCII].include?(text.encoding)

        text.encode("UTF-8", invalid: :replace, undef: :replace)
      end

      # Without the characters that would steer a terminal or start a new line.
      def self.printable(text) = utf8(text).gsub(/[^\t[:^cntrl:]]/, "?")

      # Each line is printable and starts with the prefix, so that none can pass for other output.
      def self.prefixed(prefix, text) = utf8(text).lines(chomp: true).map { |line| prefix + printable(line) }.join("\n")
    end
  end
end
