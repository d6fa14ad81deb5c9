# frozen_string_literal: true

require_relative "repair"

module RIL
  module Internal
    # The text of a file while someone types in it, made into a program that has a name at the cursor.
    class Draft
      # No program has this name, so it is never a local and has no definitions.
      MARKER = "ril_cursor_"
      BRACKETS = /(?<group>\((?:[^()]|\g<group>)*\)|\[(?:[^\[\]]|\g<group>)*\]|\{(?:[^{}]|\g<group>)*\})/
      # The receivers and the dots at the end of some code.
      CHAIN = /(?:(?:[@$:]*+[[:word:]]++[?!]?|#{BRACKETS}|"[^"]*"|'[^']*')++(?:&?\.|::))*+\z/
      MAX_LINE = 400

      # The part of a name that the text ends with, sigils included. It is matched backwards, which takes linear time.
      def self.typed_prefix(text) = text.reverse[/\A(?:[?!]?[[:word:]]+)?(?:@@?|\$)?/].reverse

      # +good+ is the last text that parsed, if there is one. The block parses.
      def initialize(text, good, erb: false, &parser)
        @erb = erb
        @lines, @good = [text, good].map { _1 && Repair.lines(_1) }
        @parser = parser
      end

      # Yields the program, the line and the column of the name in it, and what has been typed of that name.
      def complete(line, column)
        text = @lines[line - 1] || ("" if line == @lines.size + 1) or return
        before, prefix = split(text.chomp[0, column])
        return if in_template_text?(line, before) || no_name?(before, prefix)

        program, place = mend(line, before, marker(prefix), text.chomp[column..].to_s.sub(/\A[[:word:]]*[?!]?/, ""))
        yield program, place, prefix if program
      end

      private

      def in_template_text?(line, before) = @erb && !Repair.in_tag?(@lines.take(line - 1).join + before)

      def no_name?(before, prefix) = prefix.match?(/\A\d|[?!]\z/) && !before.end_with?(".")

      def split(text)
        prefix = Draft.typed_prefix(text)
        [text.delete_suffix(prefix), prefix]
      end

      def marker(prefix) = prefix.match?(/\A[[:upper:]]/) ? MARKER.capitalize : "#{prefix[/\A[@$]*/]}#{MARKER}"

      # The rest of the line is given up first, then all of it but the receiver, and then the other changes.
      def mend(line, before, name, after)
        chain = before[-[before.size, MAX_LINE].min..][CHAIN]
        alone = @erb && before.include?("<%") ? "<% #{chain}" : chain
        forms = [[before, after], [before, ""], [alone, ""]].uniq
        attempts = forms.lazy.filter_map { |left, right| attempt(@lines, line, left, name + right) }
        attempts.first || (@good && attempt(*within_good(line), alone, name))
      end

      def attempt(lines, line, left, right)
        right += " %>" if unclosed_tag?([right, *lines.drop(line)])
        lines = lines.dup.tap { _1[line - 1] = "#{left}#{right}\n" }
        lines[line - 2] = "#{lines[line - 2]}\n" if line > 1 && !lines[line - 2].end_with?("\n")
        Repair.new(lines, erb: @erb, &@parser).program(around: line, keeping: line)&.then { [_1, [line, left.size]] }
      end

      # Such a tag would parse, as text.
      def unclosed_tag?(rest) = @erb && rest.none? { |text| text.include?("%>") }

      # The last good lines, and the number of an empty line that is added where the cursor would be.
      def within_good(line)
        same = Repair.same_lines(@lines, @good)
        tail = Repair.same_lines(@lines.reverse, @good.reverse)
        index = line - 1 <= same ? line - 1 : [@good.size - [@lines.size - line, tail].min, same].max
        [@good.dup.insert(index, "\n"), index + 1]
      end
    end
  end
end
