# frozen_string_literal: true

require_relative "../native/rewriting_records"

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
      def encoded = Native::CodeHole.new(@text, @shown, @holes)

      def inspect = "#<RIL::Template #{@shown.inspect}>"

      private

      def encode(value, depth)
        refuse("a value is nested too deeply") if depth > MAX_DEPTH
        case value
        when Node, nil, true, false then value
        when Template then value.encoded
        when Array then (code?(value) ? Native::SequenceHole : Native::ArrayHole).new(encode_all(value, depth))
        when Hash then Native::HashHole.new(encode_all(value.keys, depth), encode_all(value.values, depth))
        else encode_scalar(value)
        end
      end

      def encode_all(values, depth) = values.map { |value| encode(value, depth + 1) }

      def code?(list) = !list.empty? && list.all? { _1 in Statement | Template }

      def encode_scalar(value)
        case value
        when Integer then Native::IntegerHole.new(value.to_s)
        when Float
          value.nan? ? refuse("NaN has no literal") : Native::FloatHole.new(value.to_s.sub("Infinity", "1e400"))
        when String, Symbol
          Native::TextHole.new(value.to_s, value.is_a?(Symbol), value.encoding == Encoding::UTF_8)
        else refuse("#{value.inspect} is neither a node nor plain data")
        end
      end

      def refuse(reason) = raise(UsageError, "#{reason}, in the template:\n#{@shown}")
    end
  end
end
