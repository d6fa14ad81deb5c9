# frozen_string_literal: true

module RIL
  # One finding of one cop.
  class Offense
    # From the mildest, as in RuboCop.
    SEVERITIES = %i[info refactor convention warning error fatal].freeze

    # One place on the path of an offense.
    Step = Struct.new(:location, :source_line) do
      # The code of its first line, cut to fit a message.
      def text
        code = source_line[location.column..].to_s
        code = code[0, location.length] if location.end_line == location.line && location.length.positive?
        Internal::Text.utf8(code).strip[0, STEP_WIDTH]
      end
    end
    STEP_WIDTH = 100
    private_constant :STEP_WIDTH

    attr_reader :cop_name, :message, :severity, :location, :source_line

    # The correction, as pairs of a range of bytes and its new text.
    attr_reader :edits

    # The Steps that lead to the offense, or from it to its cause. Most offenses have none.
    attr_reader :path

    def initialize(cop_name:, message:, severity:, location:, source_line:, edits: [], path: [])
      unless SEVERITIES.include?(severity)
        raise UsageError, "a severity is one of #{SEVERITIES.join(", ")}, not #{severity.inspect}"
      end

      @cop_name = cop_name
      @message = Internal::Text.utf8(message)
      @severity = severity
      @location = location
      @source_line = source_line
      @edits = edits
      @path = path
    end

    def line = location.line

    def column = location.column

    def correctable? = !edits.empty?

    def corrected? = false

    def at_least?(level) = SEVERITIES.index(severity) >= SEVERITIES.index(level)

    def to_s = "#{location}: #{severity[0].upcase}: #{cop_name}: #{message}"

    def inspect = "#<RIL::Offense #{self}>"
  end
end
