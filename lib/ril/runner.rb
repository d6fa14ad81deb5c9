# frozen_string_literal: true

require_relative "report"

module RIL
  # Runs cops on files. Trouble with one file does not stop the rest.
  class Runner
    def initialize(cops, target)
      @cops = cops.map(&:new)
      @target = target
      @report = Report.new
    end

    def run(paths)
      Native.each_file(paths, @target, @cops.filter_map { _1.class.native_check }) do |result|
        case result
        when Program then record(result.path, @cops.flat_map { _1.investigate(result) })
        when SyntaxError then record(result.path, [syntax_offense(result)])
        else @report.errors << result.message
        end
      end
      @report
    end

    private

    def record(path, offenses)
      @report.files[path] = offenses.sort_by { [_1.line, _1.column, _1.cop_name, _1.message] }
    end

    def syntax_offense(error)
      Offense.new(cop_name: "RIL/Syntax", message: error.reason, severity: :fatal, location: error.location,
                  source_line: error.source_line)
    end
  end
  private_constant :Runner
end
