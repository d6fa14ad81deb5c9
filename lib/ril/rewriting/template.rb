# frozen_string_literal: true

module RIL
  module Internal
    # Ruby code with its holes filled, as Rewriter#reparse gives it. It is parsed when the program is rebuilt.
    class Template
      HOLE = /%\{(\w+)\}/
      # Data nested deeper than this probably holds itself.
      MAX_DEPTH = 100

      def initialize(text, values)
        @shown = text.to_s.encode("UTF-8")
        @holes = []
        @text = @shown.gsub(HOLE) do
          name = Regexp.last_match(1).to_sym
          @holes << encode(values.fetch(name) { refuse("nothing was given for %{#{name}}") }, 0)
          "__ril_hole_#{@holes.size - 1}"
        end
      end

      # As the extension takes it.
      def encoded = [:template, @holes, @text, @shown]

      def inspect = "#<RIL::Template #{@shown.inspect}>"

      private

      def encode(value, depth)
        refuse("a value is nested too deeply") if depth > MAX_DEPTH
        case value
        when Node then [:node, value]
        when Template then value.encoded
        when Array then [code?(value) ? :sequence : :array, value.map { encode(_1, depth + 1) }]
        when Hash then [:hash, *[value.keys, value.values].map { |side| side.map { encode(_1, depth + 1) } }]
        else encode_scalar(value)
        end
      end

      def code?(list) = !list.empty? && list.all? { _1 in Statement | Template }

      def encode_scalar(value)
        case value
        when nil then [:nil]
        when true, false then [:boolean, value]
        when Integer then [:integer, value.to_s]
        when Float then value.nan? ? refuse("NaN has no literal") : [:float, value.to_s.sub("Infinity", "1e400")]
        when String, Symbol
          [value.is_a?(Symbol) ? :symbol : :string, value.to_s, value.encoding == Encoding::UTF_8]
        else refuse("#{value.inspect} is neither a node nor plain data")
        end
      end

      def refuse(reason) = raise(UsageError, "#{reason}, in the template:\n#{@shown}")
    end
  end
end
