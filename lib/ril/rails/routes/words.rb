# frozen_string_literal: true

require_relative "../literals"

module RIL
  module Internal
    module Rails
      class Routes
        # Builds names from parts. A part that is computed makes the whole name UNKNOWN.
        module Words
          UNKNOWN = Literals::UNKNOWN

          # A String, nil for no value, or UNKNOWN.
          def self.text(value)
            case value
            when String, Symbol, Integer then value.to_s
            when nil, false then nil
            else UNKNOWN
            end
          end

          def self.join(parts, separator)
            return UNKNOWN if parts.include?(UNKNOWN)

            present = parts.compact.reject(&:empty?)
            present.empty? ? nil : present.join(separator)
          end

          # "/sign-in/help" gives "sign_in_help".
          def self.from_path(path) = path.is_a?(String) ? join(path.tr("-", "_").split("/"), "_") : path
        end
      end
    end
  end
end
