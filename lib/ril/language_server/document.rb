# frozen_string_literal: true

module RIL
  module Internal
    class LanguageServer
      # A text as the protocol sees it: lines from 0, and columns in UTF-16 units.
      class Document
        LINE = /[^\r\n]*(?:\r\n?|\n)/
        WIDE = "\u{10000}-\u{10FFFF}"
        CODING = /\A(?:#!.*\n)?[ \t]*#.*?coding *[:=] *([\w-]+)/i

        attr_reader :uri, :path, :version
        # From 1. Code that does not parse is most likely wrong there.
        attr_reader :edited_line
        # While the project has an older text, how many lines at the start are the same in both.
        attr_accessor :placed_lines

        def initialize(uri, path, text, version = nil)
          @uri = uri
          @path = path
          @lines = split(text)
          @version = version
        end

        def change(changes, version)
          changes.each do |change|
            change in { text: String => text } or raise Refusal.new(:params, "a change has no text")
            @edited_line = nil
            next @lines = split(text) unless change[:range]

            ends = change[:range].values_at(:start, :end)
            ends.each { |position| split_pair_at(position) }
            replace(*ends.map { |position| index(position) }.sort, text)
          end
        ensure
          @version = version
          @source = nil
        end

        # What Ruby is to read: in the encoding that the text declares, and with no line end that only editors know.
        def source
          @source ||= @lines.join.gsub(/\r(?!\n)/, "\n").then do |text|
            text.match(CODING) { text.encode(_1[1]) } || text
          rescue EncodingError
            text
          end
        end

        # As a project counts them, which leaves out a byte order mark.
        def line_and_column(position) = index(position).then { |line, column| [line + 1, [column - mark(line), 0].max] }

        def position(line, column)
          line = (line - 1).clamp(0, @lines.size - 1)
          before = @lines[line].chomp[0, column + mark(line)]
          { line:, character: before.size + (before.ascii_only? ? 0 : before.count(WIDE)) }
        end

        def range(location)
          { start: position(location.line, location.column), end: position(location.end_line, location.end_column) }
        end

        def range_of_bytes(bytes)
          { start: bytes.begin, end: bytes.end }.transform_values do |offset|
            lines = Text.utf8(source.byteslice(0, offset)).delete_prefix("\uFEFF").split("\n", -1)
            position([lines.size, 1].max, lines.last.to_s.size)
          end
        end

        def text_before(position) = index(position).then { |line, column| @lines[line][0, column] }

        private

        def mark(line) = line.zero? && @lines[0].start_with?("\uFEFF") ? 1 : 0

        # The last line has no line end, and may be empty.
        def split(text)
          text = text.scrub
          lines = text.include?("\r") ? text.scan(LINE) : text.lines.grep(/\n/)
          lines << text.byteslice(lines.sum(&:bytesize)..)
        end

        # A place past the end of a line or of the text stands for that end.
        def index(position)
          unless (position in { line: Integer => line, character: Integer => units }) && line >= 0 && units >= 0
            raise Refusal.new(:params, "#{position.inspect} is no position")
          end
          return [@lines.size - 1, @lines.last.size] if line >= @lines.size

          text = @lines[line].chomp
          [line, text.ascii_only? ? [units, text.size].min : characters(text, units)]
        end

        # The first half of a pair is no character.
        def characters(text, units) = text.encode("UTF-16LE").unpack("v*").first(units).grep_v(0xD800..0xDBFF).size

        # An edit may start or end within a surrogate pair. Each half then becomes a character of its own.
        def split_pair_at(position)
          line, column = index(position)
          return unless line == position[:line] && @lines[line][column]&.match?(/[#{WIDE}]/o)

          units_before = @lines[line][0, column].encode("UTF-16LE").bytesize / 2
          @lines[line][column] = "\uFFFD\uFFFD" if units_before < position[:character]
        end

        # The line before comes along, since its CR may now meet a LF.
        def replace((first, from), (last, to), text)
          @edited_line = first + 1 + text.rstrip.count("\n")
          start = [first - 1, 0].max
          lines = split("#{@lines[start...first].join}#{@lines[first][0, from]}#{text}#{@lines[last][to..]}")
          lines.pop if last < @lines.size - 1
          @lines[start..last] = lines
        end
      end
    end
  end
end
