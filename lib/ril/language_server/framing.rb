# frozen_string_literal: true

require "json"

module RIL
  module Internal
    class LanguageServer
      # Messages as they travel: headers, an empty line, and JSON.
      module Framing
        MAX_BYTES = 1 << 28
        MAX_HEADER = 4096
        # A whole pair, or half of one, or any other escape, which may be that of a backslash.
        ESCAPE = /\\ud[89ab]\h\h\\ud[c-f]\h\h|(?<half>\\ud[89a-f]\h\h)|\\./in
        UNESCAPED_HALF = /\xED[\xA0-\xBF][\x80-\xBF]/n

        class << self
          # A message, a Refusal, or nil at the end. After garbage, it reads on from the next length that it finds.
          def read(input)
            length = read_length(input) or return
            body = input.read(length)
            JSON.parse(valid_text(body), symbolize_names: true) || false if body&.bytesize == length
          rescue JSON::ParserError, EncodingError => e
            Refusal.new(:parse, e.message.scrub[0, 200])
          end

          def frame(message)
            body = JSON.generate({ jsonrpc: "2.0", **message })
            "Content-Length: #{body.bytesize}\r\n\r\n#{body}"
          end

          private

          # An editor's text may hold half of a surrogate pair, which JSON's parser refuses or garbles. The replacement
          # character is one UTF-16 unit too, so the columns after it stay right.
          def valid_text(body)
            text = body.b.gsub(ESCAPE) { |escape| Regexp.last_match(:half) ? "\\ufffd" : escape }
            text.gsub(UNESCAPED_HALF, "\uFFFD".b).force_encoding("UTF-8").scrub
          end

          def read_length(input)
            length = nil
            while (line = input.gets("\n", MAX_HEADER))
              return length if length && line.chomp.empty?

              length = line[/content-length: *(\d+)\s*\z/in, 1]&.to_i&.then { _1 if _1 <= MAX_BYTES } || length
            end
          end
        end
      end
    end
  end
end
