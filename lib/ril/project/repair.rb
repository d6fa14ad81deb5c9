# frozen_string_literal: true

module RIL
  module Internal
    # Makes half-typed code parse, by closing what is open and emptying the lines that are wrong. What stays keeps its
    # line and its column.
    class Repair
      CLOSERS = { "(" => ")", "[" => "]", "{" => "}", '#{' => "}", '"' => '"', "'" => "'" }.freeze
      ENDINGS = ["", "; end", ",", "; }", "; end)", ")", "]", *(2..7).map { "; end" * _1 }].freeze
      # Each costs a parse of the file.
      MAX_EMPTIED = 3
      # A large file gets fewer attempts.
      MAX_BYTES = 1_000_000

      def self.lines(text) = Text.utf8(text).delete_prefix("\uFEFF").lines

      def self.same_lines(one, other) = one.zip(other).take_while { |mine, theirs| mine == theirs }.size

      # Whether the start of a template ends within a tag.
      def self.in_tag?(text) = text.rpartition("%>").last.include?("<%")

      # The block parses, and raises a SyntaxError.
      def initialize(lines, erb: false, &parser)
        @erb = erb
        @lines = lines.dup
        @parser = parser
      end

      # +around+ is the line that is being typed, and +keeping+ one that may not be emptied. Nil if nothing helps.
      def program(around:, keeping: nil)
        (0..MAX_EMPTIED).each do
          errors = attempts(around).map { parse(_1).tap { |result| return result if result.is_a?(Program) } }
          wrong = culprit(errors.first, around, keeping) or break
          @lines[wrong - 1] = "\n"
        end
        nil
      end

      private

      def attempts(line)
        closed, rest = @erb ? close_tag(line) : close(@lines[line - 1].to_s.chomp)
        texts = ENDINGS.lazy.map { |ending| @lines.dup.tap { _1[line - 1] = "#{closed}#{ending}#{rest}\n" }.join }
        [@lines.join].chain(texts).lazy.uniq.take(allowance).eager
      end

      def allowance = [MAX_BYTES / (@lines.sum(&:bytesize) + 1), 3].max

      def parse(text)
        @parser.call(text)
      rescue FileError => e
        e
      end

      # An error is often noticed only at the code after the line that has it.
      def culprit(error, around, keeping)
        return unless error.is_a?(SyntaxError)

        noticed = [error.line, @lines.size].min
        earlier = (noticed - 1).downto(1).find { filled?(_1) }
        dangling = earlier if earlier && @lines[earlier - 1].match?(/[.(\[=:]\s*\z/)
        [around, dangling, noticed].compact.find { _1 != keeping && filled?(_1) }
      end

      def filled?(line) = @lines[line - 1].to_s.match?(/\S/)

      # The code with its brackets and quotes closed, and its comment.
      def close(line)
        open = []
        line.scan(/\\.|#\{|[#()\[\]{}"']/) do |token|
          match = Regexp.last_match
          return [match.pre_match + open.reverse.join, " ##{match.post_match}"] if token == "#" && !quoted?(open)

          track(open, token)
        end
        [line + open.reverse.join, ""]
      end

      # The line of a template up to the end of its last code, which is closed, and then the rest of it.
      def close_tag(line)
        text = @lines[line - 1].to_s.chomp
        before, opener, inside = text.rpartition("<%")
        return close(text) if opener.empty? && Repair.in_tag?(@lines.take(line).join)

        code, closer, after = inside.partition(/-?%>/)
        # A dot that no name follows yet would take in the end of the tag.
        closed, = close(code.sub(/&?\.(?=\s*\z)/, ""))
        ["#{before}#{opener}#{closed}", " #{closer.empty? ? "%>" : closer}#{after}"]
      end

      def quoted?(open) = ['"', "'"].include?(open.last)

      def track(open, token)
        if token == open.last then open.pop
        elsif CLOSERS.key?(token) && (!quoted?(open) || (token == '#{' && open.last == '"')) then open << CLOSERS[token]
        end
      end
    end
  end
end
