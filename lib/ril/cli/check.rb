# frozen_string_literal: true

require_relative "../checking/baseline"
require_relative "../checking/formatters"
require_relative "../checking/runner"
require_relative "check_options"
require_relative "progress"

module RIL
  module Internal
    module Commands
      # ril check
      class Check < Command
        include CheckOptions

        USAGE = "check [PATH...] [OPTIONS]"
        SUMMARY = "Runs cops on files and folders. Exits with 0 if clean, 1 on offenses, 2 if it could not run."

        private

        def execute(paths)
          @config = read_config(paths)
          cops = chosen_cops
          baseline = open_baseline
          runner = runner_for(cops, paths)
          source = @stdin ? check_input(runner, paths) : check_files(runner, cops, paths)
          baseline&.write(runner.report, [*cops.map(&:cop_name), "RIL/Syntax"]) if @write_baseline
          baseline&.hide(runner.report)
          finish(runner.report, (source if @stdin && @autocorrect))
        end

        def runner_for(cops, paths)
          runner_class.new(cops, @config, Target.new(@ruby || @config.ruby), autocorrect: @autocorrect, profile:) do
            @project = project_around(@stdin ? [@stdin] : paths).tap { |project| prepare(project) }
          end
        end

        def runner_class
          is_wanted = @parallel.nil? ? @config.parallel? : @parallel
          is_wanted && Process.respond_to?(:fork) ? ParallelRunner : Runner
        end

        # A checked file that entered the project only when its turn came would have it solved again.
        def prepare(project)
          store = Store.of(project)
          missing = @files.to_a.reject { |path| store.include?(path) }
          store.load(missing) unless missing.empty?
          store.solver.solves_for_mistakes = true
          @progress&.watch(project)
        end

        def read_config(paths)
          return Config.new(@config_file) if @config_file

          config_near(@stdin ? [@stdin] : paths)
        end

        def check_files(runner, cops, paths)
          discovery = Discovery.new(@config)
          @files = discovery.files(paths.empty? ? ["."] : paths, force_exclusion: @force_exclusion)
          runner.report.errors.concat(discovery.errors.map(&:message))
          Progress.show(@errors, @files.size, solves_last: cops.any? { CopHandlers.on_project?(_1) }) do |progress|
            @progress = progress
            runner.check_files(@files) { progress.step }
          end
        end

        def check_input(runner, paths)
          raise UsageError, "--stdin takes no other paths" unless paths.empty?

          source = @input.binmode.read
          @force_exclusion && @config.excluded?(@stdin) ? source : runner.check_source(source, @stdin)
        end

        def open_baseline
          return if @baseline == false

          missing = @baseline && !@write_baseline && !File.exist?(@baseline)
          raise UsageError, "#{@baseline}: there is no such baseline; make it with --write-baseline" if missing

          Baseline.new(@baseline || @config.baseline)
        end

        def chosen_cops
          Cops.name
          (@config.requires + @requires).each { load_file(_1) }
          all = Cop.all.tap { @config.check_cops(_1) }
          (@only ? cops_named(@only, all) : all.select { enabled?(_1) }) - cops_named(@except.to_a, all)
        end

        # A built-in cop is off by default only because it needs the whole project.
        def enabled?(cop)
          return @config.enabled?(cop) unless @deep && built_in?(cop)

          @config.options_of(cop).fetch("Enabled", true)
        end

        # A custom cop may be defined in RIL::Cops too.
        def built_in?(cop)
          name = Cops.constants.find { Cops.const_get(_1).equal?(cop) } or return false
          Cops.const_source_location(name).first.b.start_with?(LIBRARY)
        end

        def cops_named(names, all)
          (names.compact - ["RIL/Syntax"]).flat_map do |name|
            found = all.select { [name, "RIL/#{name}"].include?(_1.cop_name) || name == "RIL" }
            raise UsageError, "there is no cop #{name}; there are: #{all.map(&:cop_name).join(", ")}" if found.empty?

            found
          end.uniq
        end

        # As in RuboCop, a line of equals signs comes between the report and the corrected input.
        def finish(report, corrected_input)
          @output.write formatter.render(report)
          @output.binmode.write "====================\n", corrected_input if corrected_input
          report_macro_errors(@project) if @project
          report.errors.each { |error| tell(error) }
          return COULD_NOT_RUN unless report.errors.empty?

          report.offenses.any? { !_1.corrected? && _1.at_least?(@fail_level) } ? 1 : 0
        end

        def formatter
          return Formatters.named(@format).new unless @format == "text"

          Formatters.named(@format).new(color: @color.nil? ? @output.tty? && ENV.fetch("NO_COLOR", "").empty? : @color)
        end
      end
    end
  end
end
