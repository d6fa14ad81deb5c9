# frozen_string_literal: true

require "rake"
require "rake/tasklib"

module RIL
  # Defines a task that runs <tt>ril check</tt>, and one below it that corrects.
  class RakeTask < Rake::TaskLib
    attr_accessor :name, :patterns, :formatters, :options, :requires, :fail_on_error, :verbose

    # The block is given the task and its arguments, when the task runs.
    def initialize(name = :ril, *arguments, &configure)
      super()
      @name = name
      @patterns, @formatters, @options, @requires = Array.new(4) { [] }
      @fail_on_error = @verbose = true
      define(name, "Run ril's cops", [], arguments, configure)
      namespace(name) do
        define(:autocorrect, "Run ril's cops and correct what is safe to", ["-a"], arguments, configure)
      end
    end

    private

    def define(task_name, description, flags, arguments, configure)
      desc description unless Rake.application.last_description
      task(task_name, *arguments) do |_task, values|
        configure&.call(*[self, values].first(configure.lambda? && configure.arity >= 0 ? configure.arity : 2))
        run(flags)
      end
    end

    def run(flags)
      require_relative "../ril"
      puts "Running ril..." if verbose
      command = ["check", *flags, *options.flatten, *requires.flat_map { ["-r", _1] }]
      formats = formatters.empty? ? [nil] : formatters
      statuses = formats.map { CLI.new.run([*command, *(["-f", _1] if _1), "--", *paths].map(&:to_s)) }
      abort "ril failed!" if fail_on_error && statuses.any?(&:positive?)
    end

    def paths = patterns.flat_map { |pattern| Dir.glob(pattern.to_s).then { _1.empty? ? pattern : _1 } }
  end
end
