# frozen_string_literal: true

require_relative "../cops"
require_relative "../runner"
require_relative "../formatters"

module RIL
  class CLI
    # ril check
    class Check < Command
      USAGE = "check [PATH...] [OPTIONS]"
      SUMMARY = "Runs cops on files and folders. Exits with 0 if clean, 1 on offenses, 2 if it could not run."

      private

      def define_options(parser)
        parser.on("--only COPS", Array, "Run only these, such as RIL/DeadStore") { @only = _1 }
        parser.on("-r", "--require FILE", "Load a file of custom cops") { load_file(_1) }
        parser.on("-f", "--format FORMAT", Formatters::NAMES.keys, Formatters::NAMES.keys.join(", ")) { @format = _1 }
      end

      def execute(paths)
        report = Runner.new(cops, Target.new(@ruby)).run(files_in(paths))
        Formatters.named(@format || "text").new(@output).write(report)
        report.errors.each { @errors.puts "ril: #{_1}" }
        return COULD_NOT_RUN unless report.errors.empty?

        report.offenses.empty? ? 0 : 1
      end

      def cops
        known = Cop.all.to_h { [_1.cop_name, _1] }
        (@only || known.keys).map { |name| known.fetch(name) { raise UsageError, "there is no cop #{name}" } }
      end
    end
  end
end
