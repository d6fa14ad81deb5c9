# frozen_string_literal: true

module RIL
  # One finding of one cop.
  class Offense
    # From the mildest, as in RuboCop.
    SEVERITIES = %i[info refactor convention warning error fatal].freeze

    attr_reader :cop_name, :message, :severity, :location, :source_line

    # The correction, as pairs of a range of bytes and its new text.
    attr_reader :edits

    def initialize(cop_name:, message:, severity:, location:, source_line:, edits: [])
      unless SEVERITIES.include?(severity)
        raise UsageError, "a severity is one of #{SEVERITIES.join(", ")}, not #{severity.inspect}"
      end

      @cop_name = cop_name
      @message = Internal::Text.utf8(message)
      @severity = severity
      @location = location
      @source_line = source_line
      @edits = edits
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
