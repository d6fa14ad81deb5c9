# frozen_string_literal: true

require "strscan"

module RIL
  module Internal
    module Rails
      class Schema
        # Splits a dump into the tokens of the statements that describe tables and types.
        class SqlScanner
          # +word+ is the text in lower case, for keywords. +depth+ counts the parentheses around the token.
          Token = Struct.new(:text, :word, :offset, :depth) do
            # The identifier without its quotes.
            def name = text.match?(/\A["`']/) ? text[1...-1].gsub(text[0] * 2, text[0]) : text
          end

          WANTED = /create\s+(?:unlogged\s+|foreign\s+)?(?:table|type|domain)\b|alter\s+table\b/in

          # A backslash starts a command of psql. Whatever is left open ends with the file.
          BLANK = %r{(?:\s++|--[^\n]*+|/\*.*?(?:\*/|\z)|\\[^\n]*+|\xEF\xBB\xBF)++}mn
          WORD = /[\w\x80-\xFF][\w$\x80-\xFF]*+/n
          QUOTED_NAME = /(?:"[^"]*+"?)++|(?:`[^`]*+`?)++/n
          ESCAPED_STRING = /'(?:[^'\\]++|\\.|'')*+'?/mn
          STANDARD_STRING = /[eE]#{ESCAPED_STRING}|(?:'[^']*+'?)++|(?<tag>\$\w*+\$).*?(?:\k<tag>|\z)/mn

          NESTING = { "(" => 1, ")" => -1 }.freeze

          # Only MySQL escapes with a backslash in every string.
          def initialize(bytes, mysql:)
            @scanner = StringScanner.new(bytes)
            @token = /#{mysql ? ESCAPED_STRING : STANDARD_STRING}|#{QUOTED_NAME}|#{WORD}|[^;]/mn
          end

          def each_statement
            until @scanner.eos?
              @scanner.skip(BLANK)
              @scanner.match?(WANTED) ? yield(tokens) : skip_statement
              @scanner.skip(/;/)
            end
          end

          private

          def skip_statement
            nil while @scanner.skip(BLANK) || @scanner.skip(@token)
          end

          def tokens
            found = []
            depth = 0
            while (text = @scanner.scan(@token))
              offset = @scanner.pos - text.bytesize
              change = NESTING.fetch(text, 0)
              text = text.force_encoding(Encoding::UTF_8).scrub
              found << Token.new(text, text.downcase, offset, [depth, depth += change].min)
              @scanner.skip(BLANK)
            end
            found
          end
        end
      end
    end
  end
end
