# frozen_string_literal: true

require "json"

module RIL
  class LanguageServer
    # Messages as they travel: headers, an empty line, and JSON.
    module Framing
      MAX_BYTES = 1 << 28
      MAX_HEADER = 4096

      class << self
        # A message, a Refusal, or nil at the end. After garbage, it reads on from the next length that it finds.
        def read(input)
          length = read_length(input) or return
          body = input.read(length)
          JSON.parse(body.force_encoding("UTF-8").scrub, symbolize_names: true) || false if body&.bytesize == length
        rescue JSON::ParserError, EncodingError => e
          Refusal.new(:parse, e.message.scrub[0, 200])
        end

        def frame(message)
          body = JSON.generate({ jsonrpc: "2.0", **message })
          "Content-Length: #{body.bytesize}\r\n\r\n#{body}"
        end

        private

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
