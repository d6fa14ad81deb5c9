# frozen_string_literal: true

require_relative "literals"

module RIL
  module Internal
    module Rails
      # Literals, and what follows from them through variables, interpolation and a few methods without effects.
      class Variables < Literals
        # A value that doubles in a loop would fill the memory. One that prints longer than this is forgotten.
        MAX_SIZE = 10_000

        CONVERSIONS = %i[to_s to_sym downcase upcase strip].freeze
        INFLECTIONS = %i[pluralize singularize underscore camelize tableize].freeze

        def initialize(inflector = nil)
          super()
          @inflector = inflector
          @values = {}
        end

        def assign(name, value)
          too_large = (value in String | Symbol | Array | Hash) && value.inspect.size > MAX_SIZE
          @values[name] = too_large ? UNKNOWN : value
        end

        # Runs the block with variables of its own, which hide the outer ones of these names.
        def shadowing(names)
          outer = @values.slice(*names)
          names.each { |name| @values.delete(name) }
          yield
          names.each { |name| @values.delete(name) }
          @values.update(outer)
        end

        # Runs the block for code that may not run. What it assigns is not known afterwards.
        def tentatively
          before = @values.dup
          yield
          @values = @values.to_h { |name, value| [name, before[name].equal?(value) ? value : UNKNOWN] }
        end

        private

        # Text in one valid encoding can be joined and matched without errors.
        def literal(value)
          return Text.utf8(value) if value.is_a?(String)

          value.is_a?(Symbol) ? Text.utf8(value).to_sym : value
        end

        def computed(node, depth)
          case node
          when Local then @values.fetch(node.name, UNKNOWN)
          when Constant then node.namespace ? UNKNOWN : @values.fetch(node.name, UNKNOWN)
          when Interpolation then interpolate(node, depth)
          when Call then apply(node.name, read(node.receiver, depth), list(node.arguments, depth))
          else UNKNOWN
          end
        end

        def interpolate(node, depth)
          parts = list(node.parts, depth)
          return UNKNOWN unless parts.all?(String)

          node.symbol ? parts.join.to_sym : parts.join
        end

        def apply(name, receiver, arguments)
          case [receiver, name, *arguments]
          in [String | Symbol | Integer, Symbol] then convert(name, receiver)
          in [String, :+, String] | [Array, :+, Array] then receiver + arguments.first
          in [Hash, :merge, Hash => other] then receiver.merge(other)
          in [Hash, :[], Symbol => key] unless receiver.key?(UNKNOWN) then receiver[key]
          else UNKNOWN
          end
        end

        def convert(name, value)
          return value.public_send(name) if CONVERSIONS.include?(name) && value.respond_to?(name)
          return @inflector.public_send(name, value.to_s) if @inflector && INFLECTIONS.include?(name)

          UNKNOWN
        end
      end
    end
  end
end
