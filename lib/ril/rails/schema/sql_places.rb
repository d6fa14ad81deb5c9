# frozen_string_literal: true

module RIL
  module Internal
    module Rails
      class Schema
        # Finds the line and column of a token in a dump.
        class SqlPlaces
          def initialize(path, bytes)
            @path = path
            @bytes = bytes
            @line = 1
            @column = @offset = 0
          end

          # The location of a name, without its quotes. Tokens must come in the order of the file: counting goes on from
          # the last.
          def locate(token)
            name = token.name
            start = token.offset + (name == token.text ? 0 : 1)
            advance(start)
            byte_range = start...(start + name.bytesize)
            Location.new(@path, [@line, @column], [@line, @column + name.size], name.size, byte_range)
          end

          private

          def advance(offset)
            passed = @bytes.byteslice(@offset...offset)
            @line += passed.count("\n")
            _earlier, newline, last_line = passed.rpartition("\n")
            @column = 0 unless newline.empty?
            @column += last_line.force_encoding(Encoding::UTF_8).size
            @offset = offset
          end
        end
      end
    end
  end
end
