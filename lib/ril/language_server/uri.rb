# frozen_string_literal: true

module RIL
  module Internal
    class LanguageServer
      # Between paths and percent-encoded URIs.
      module URI
        # A buffer that is no file gets a path that no file has.
        def self.path(uri)
          raise Refusal.new(:params, "#{uri.inspect} is no URI") unless uri.is_a?(String)

          encoded = uri.b[%r{\Afile:(?://[^/]*)?(/.*)}mi, 1] or return "/(#{Native.digest(uri)}).rb"
          decode(encoded)
        end

        # The path within a URI such as "git:/app/cart.rb?ref". An untitled buffer is yet to become its file, and one
        # with a fragment, such as the cell of a notebook, is only a part.
        def self.mirrored_path(uri)
          encoded = uri.to_s.b[%r{\A(?!file:|untitled:)[a-z][a-z\d+.-]*:(?://[^/]*)?(/[^?#]*)[^#]*\z}i, 1]
          decode(encoded) if encoded
        end

        def self.of(path)
          escaped = File.absolute_path(path).b.gsub(%r{[^\w/.~-]}n) { format("%%%02X", _1.ord) }
          "file://#{escaped}".force_encoding("UTF-8")
        end

        def self.decode(text)
          text.gsub(/%(\h\h)/n) { Regexp.last_match(1).hex.chr }.delete("\0").force_encoding("UTF-8")
        end
        private_class_method :decode
      end
    end
  end
end
