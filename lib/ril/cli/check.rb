# frozen_string_literal: true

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
        parser.on("-r", "--require FILE", "Load a file of custom cops") { require File.expand_path(_1) }
        parser.on("-f", "--format FORMAT", Formatters::ALL.keys, Formatters::ALL.keys.join(", ")) { @format = _1 }
      end

      def execute(paths)
        files = (paths.empty? ? ["."] : paths).flat_map { |path| File.directory?(path) ? Dir.glob("#{path}/**/*.rb") : path }
        Cops.name
        cops = Cop.all.select { @only.nil? || @only.include?(_1.cop_name) }
        report = Runner.new(cops, Target.new(@ruby)).run(files)
        Formatters::ALL.fetch(@format || "text").new(@output).write(report)
        report.values.all?(&:empty?) ? 0 : 1
      end
    end
  end
end
