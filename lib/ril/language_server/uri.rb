# frozen_string_literal: true

module RIL
  class LanguageServer
    # Between paths and percent-encoded URIs.
    module URI
      # A buffer that is no file gets a path that no file has.
      def self.path(uri)
        raise Refusal.new(:params, "#{uri.inspect} is no URI") unless uri.is_a?(String)

        encoded = uri.b[%r{\Afile:(?://[^/]*)?(/.*)}mi, 1] or return "/(#{Native.digest(uri)}).rb"
        encoded.gsub(/%(\h\h)/n) { Regexp.last_match(1).hex.chr }.delete("\0").force_encoding("UTF-8")
      end

      def self.of(path)
        "file://#{File.absolute_path(path).b.gsub(%r{[^\w/.~-]}n) { format("%%%02X", _1.ord) }}".force_encoding("UTF-8")
      end
    end
  end
end
