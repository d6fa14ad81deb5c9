# frozen_string_literal: true

require_relative "../project/atomic_file"
require_relative "autocorrection"
require_relative "inspection"
require_relative "report"

module RIL
  module Internal
    # Runs cops on files. Trouble with one file or one cop does not stop the rest.
    #
    # A file is usually done with before the next. It waits for the others if a cop has an +on_project+, or if its
    # correction would edit the project. Those that wait are corrected in the same rounds, so that the project is solved
    # once a round and not once a file.
    class Runner
      attr_reader :report

      # The block gives the project. It is called once, when a cop first asks.
      def initialize(cops, config, target, autocorrect: false, profile: nil, project_check: ProjectCheck.new, &project)
        @report = Report.new
        @inspection = Inspection.new(cops, config, report.errors, profile:, project_check:, &project)
        @target = target
        @autocorrect = autocorrect
        @waiting = []
      end

      # Yields after each file.
      def check_files(paths, &)
        @inspection.project if @inspection.on_project?
        @keeper = ->(correction) { save(correction.original, correction.program) }
        check_each(paths, &)
        @inspection.run_flow_cops(@waiting.map(&:program))
        finish_waiting
      end

      # Gives the source, corrected if that was asked for.
      def check_source(source, path)
        @keeper = ->(correction) { source = correction.program.source }
        record(Native.parse(source, path, @target.for(path), false))
        finish_waiting
        source
      rescue FileError => e
        record(e) unless ErbTemplate.behind?(e, @target, source)
        source
      end

      private

      def check_each(paths)
        Native.each_file(paths, @target, @inspection.checks) do |result|
          record(result) unless ErbTemplate.behind?(result, @target)
          yield
        end
      end

      def file_offenses(program) = @inspection.file_offenses(program)

      def record(result)
        case result
        when Program then check(result)
        when SyntaxError then report.files[result.path] = [syntax_offense(result)]
        else report.errors << result.message
        end
      end

      def check(program)
        correction = reporting { Autocorrection.new(program) { |current| file_offenses(current) } }
        return unless correction

        # The report lists the files in the order in which they came.
        report.files[program.path] = []
        return @waiting << correction if must_wait?(correction)

        reporting { correction.run } if @autocorrect
        finish(correction)
      end

      def must_wait?(correction)
        @inspection.on_project? || (@autocorrect && correction.correctable? && @inspection.project_loaded?)
      end

      def finish_waiting
        add_project_offenses
        correct_waiting while @autocorrect && @waiting.any?(&:correctable?)
        @waiting.each { |correction| finish(correction) }.clear
      end

      # One round. The project gets all the new texts before a cop asks it again.
      def correct_waiting
        changed = @waiting.select(&:correctable?)
        changed.each do |correction|
          reporting { correction.apply }
          @inspection.sync(correction.program)
        end
        changed.each(&:investigate)
        add_project_offenses
      end

      def add_project_offenses
        @waiting.each { |correction| correction.project_offenses = @inspection.project_offenses(correction.program) }
      end

      def finish(correction)
        offenses = correction.original_offenses
        reporting do
          @keeper.call(correction) if correction.program != correction.original
          offenses = correction.offenses
        end
        publish(correction.original.path, offenses)
      end

      def publish(path, offenses)
        report.files[path] = offenses.sort_by { [_1.line, _1.column, _1.cop_name, _1.message] }
      end

      # Nil after a failure.
      def reporting
        yield
      rescue FileError => e
        report.errors << e.message
        nil
      end

      def save(original, corrected)
        changed = File.binread(original.path) != original.source.b
        raise FileError.new(original.path, "it changed while it was checked") if changed

        AtomicFile.write(original.path, corrected.source)
      end

      def syntax_offense(error)
        Offense.new(cop_name: "RIL/Syntax", message: error.reason, severity: :fatal, location: error.location,
                    source_line: error.source_line)
      end
    end
  end
end
