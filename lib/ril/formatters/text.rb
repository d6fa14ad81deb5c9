# frozen_string_literal: true

module RIL
  module Formatters
    # Each offense with its source line and carets.
    class Text
      def initialize(output) = @output = output

      def write(report)
        report.each_value { |offenses| offenses.each { @output.puts _1.to_s, *_1.location.excerpt(_1.source_line) } }
        @output.puts "", "#{report.size} files inspected, #{report.values.sum(&:size)} offenses detected"
      end
    end
  end
end
