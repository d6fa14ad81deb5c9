# frozen_string_literal: true

require "yaml"

module RIL
  module Internal
    class Config
      # Reads a .ril.yml, and says what is wrong with it.
      class Validation
        LIST = ["a path or a list of paths", ->(value) { Array(value).all?(String) && !value.is_a?(Hash) }].freeze
        BOOLEAN = ["true or false", ->(value) { [true, false].include?(value) }].freeze
        KEYS = {
          "include" => LIST, "exclude" => LIST, "require" => LIST, "baseline" => ["a path", String],
          "profile" => ["a path", String], "contracts" => ["a path", String], "gems" => BOOLEAN,
          "ruby" => ["a version such as 3.4", ->(value) { Target.parse(value) }], "parallel" => BOOLEAN
        }.freeze
        COP_KEYS = {
          "Enabled" => BOOLEAN, "Include" => LIST, "Exclude" => LIST,
          "Severity" => ["one of #{Offense::SEVERITIES.join(", ")}",
                         ->(value) { Offense::SEVERITIES.include?(value.to_s.to_sym) }]
        }.freeze

        def initialize(path)
          @path = path
        end

        def read
          settings = parse || {}
          refuse("the settings must be a mapping of keys to values") unless settings.is_a?(Hash)
          settings.each { |key, value| key.to_s.include?("/") ? check_cop(key, value) : check(KEYS, key, value) }
          settings.compact.transform_values { _1.is_a?(Hash) ? _1.compact : _1 }
        end

        def check_cops(settings, cops)
          known = cops.to_h { [_1.cop_name, _1] }
          settings.except(*KEYS.keys).each do |name, options|
            own = known.fetch(name) { unknown("cop", name, known.keys) }::OPTIONS or next
            allowed = COP_KEYS.keys + own.keys.map(&:to_s)
            (options.keys - allowed).each { unknown("option of #{name}", _1, allowed) }
          end
        end

        private

        def parse
          text = File.read(@path, mode: "rb:bom|utf-8").encode("UTF-8")
          YAML.safe_load(text, permitted_classes: [Symbol, Regexp], aliases: true)
        rescue Psych::SyntaxError => e
          refuse("line #{e.line}: #{e.problem} #{e.context}".strip)
        rescue SystemCallError => e
          refuse(e.class.new.message)
        rescue Psych::Exception, EncodingError => e
          refuse(e.message)
        end

        def check_cop(name, options)
          refuse("#{name} takes a mapping, such as `Enabled: false`") unless options.nil? || options.is_a?(Hash)
          options&.slice(*COP_KEYS.keys)&.each { |key, value| check(COP_KEYS, key, value) }
        end

        def check(keys, key, value)
          expected, test = keys.fetch(key) { unknown("key", key, [*keys.keys, "RIL/NameOfCop"]) }
          refuse("#{key} takes #{expected}, not #{value.inspect}") unless value.nil? || (value in ^test)
        end

        def unknown(what, name, known) = refuse("there is no #{what} #{name.inspect}; there are: #{known.join(", ")}")

        def refuse(reason) = raise(UsageError, "#{@path}: #{reason}")
      end
    end
  end
end
