# frozen_string_literal: true

module RIL
  # One finding of one cop.
  class Offense
    # From the mildest, as in RuboCop.
    SEVERITIES = %i[info refactor convention warning error fatal].freeze

    attr_reader :cop_name, :message, :severity, :location, :source_line

    def initialize(cop_name:, message:, severity:, location:, source_line:)
      @cop_name = cop_name
      @message = message
      @severity = severity
      @location = location
      @source_line = source_line
    end

    def line = location.line

    def column = location.column

    def to_s = "#{location}: #{severity[0].upcase}: #{cop_name}: #{message}"

    def inspect = "#<RIL::Offense #{self}>"
  end
end
