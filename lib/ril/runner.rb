# frozen_string_literal: true

module RIL
  # Runs cops on files.
  class Runner
    def initialize(cops, target)
      @cops = cops.map(&:new)
      @target = target
    end

    def run(paths)
      report = {}
      Native.each_file(paths, @target, @cops.filter_map { _1.class.native_check }) do |result|
        report[result.path] = offenses_in(result).sort_by { [_1.line, _1.column, _1.cop_name] }
      end
      report
    end

    private

    def offenses_in(result)
      case result
      when Program then @cops.flat_map { _1.investigate(result) }
      when SyntaxError
        [Offense.new(cop_name: "RIL/Syntax", message: result.reason, severity: :fatal, location: result.location,
                     source_line: result.source_line)]
      else raise result
      end
    end
  end
  private_constant :Runner
end
