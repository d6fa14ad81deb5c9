# frozen_string_literal: true

module RIL
  module Internal
    # What a run of the cops found.
    class Report
      # The offenses of each file that was inspected, by path, and the messages of what went wrong.
      attr_reader :files, :errors

      # How many offenses the baseline took out.
      attr_accessor :hidden

      def initialize
        @files = {}
        @errors = []
        @hidden = 0
      end

      def offenses = files.values.flatten
    end
  end
end
