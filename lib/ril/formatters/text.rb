# frozen_string_literal: true

module RIL
  module Formatters
    # Each offense with its source line and carets, as RuboCop prints them.
    class Text
      def initialize(output)
        @output = output
      end

      def write(report)
        offenses = report.offenses
        offenses.each { @output.puts _1.to_s.gsub(/[[:cntrl:]]/, "?"), *_1.location.excerpt(_1.source_line) }
        @output.puts unless offenses.empty?
        @output.puts "#{count(report.files.size, "file")} inspected, #{count(offenses.size, "offense")} detected"
      end

      private

      def count(number, noun) = "#{number.zero? ? "no" : number} #{noun}#{"s" unless number == 1}"
    end
  end
end
