# frozen_string_literal: true

require_relative "../project/atomic_file"
require_relative "autocorrection"
require_relative "directives"
require_relative "../project/erb_template"
require_relative "native_check"
require_relative "report"

module RIL
  module Internal
    # Runs cops on files. Trouble with one file or one cop does not stop the rest.
    class Runner
      attr_reader :report

      # The block gives the project. It is called once, when a cop first asks.
      def initialize(cops, config, target, autocorrect: false, profile: nil, &project)
        @profile = profile
        @project_source = project
        @cops = cops
        @checks = NativeCheck.of(cops)
        # A subclass of a built-in cop may report more than its native check.
        @other_cops = cops.reject { _1.superclass == Cop && NativeCheck.check_of(_1) }
        @config = config
        @target = target
        @autocorrect = autocorrect
        @report = Report.new
      end

      # Yields after each file.
      def check_files(paths)
        Native.each_file(paths, @target, @checks) do |result|
          record(result) { |corrected| save(result, corrected) } unless ErbTemplate.behind?(result, @target)
          yield
        end
      end

      # Gives the source, corrected if that was asked for.
      def check_source(source, path)
        record(Native.parse(source, path, @target.for(path), false)) { source = _1.source }
        source
      rescue FileError => e
        record(e) unless ErbTemplate.behind?(e, @target, source)
        source
      end

      private

      def record(result, &)
        return report.errors << result.message if result.is_a?(FileError) && !result.is_a?(SyntaxError)

        offenses = result.is_a?(Program) ? check(result, &) : [syntax_offense(result)]
        report.files[result.path] = offenses.sort_by { [_1.line, _1.column, _1.cop_name, _1.message] }
      end

      def check(program)
        correction = Autocorrection.new(program) { investigate(_1) }
        found = correction.offenses
        yield correction.program if @autocorrect && correction.run.program != program
        correction.offenses
      rescue FileError => e
        report.errors << e.message
        found
      end

      def save(original, corrected)
        changed = File.binread(original.path) != original.source.b
        raise FileError.new(original.path, "it changed while it was checked") if changed

        AtomicFile.write(original.path, corrected.source)
      end

      # A correction needs the source as it is written, so an expanded program has only those that its file has too.
      def investigate(program)
        expanded = @profile&.apply(program) || program
        cops = (Native.clean?(expanded, @checks) ? @other_cops : @cops).select { @config.applies?(_1, program.path) }
        offenses = cops.flat_map { run_cop(_1, expanded) }
        return offenses if offenses.empty?

        offenses = with_corrections(offenses, cops.flat_map { run_cop(_1, program) }) if expanded != program
        Directives.new(program).reject(offenses)
      end

      def with_corrections(offenses, plain)
        offenses.map do |it|
          plain.find { [_1.location, _1.message] == [it.location, it.message] } ||
            Offense.new(**%i[cop_name message severity location source_line].to_h { [_1, it.public_send(_1)] })
        end
      end

      def run_cop(cop, program)
        options = @config.options_of(cop)
        (options.empty? ? cop.new : cop.new(options)).investigate(program) { project }
      rescue StandardError, ScriptError, SystemStackError => e
        headline, *details = Text.utf8(e.message).lines(chomp: true)
        failure = "#{Text.printable(program.path)}: #{cop.cop_name} failed: #{headline} (#{origin(e)})"
        message = [failure, *details].join("\n")
        report.errors << message unless report.errors.include?(message)
        []
      end

      # A UsageError is the fault of the code that called ril.
      def origin(error)
        frames = error.backtrace.to_a.map { |frame| Text.utf8(frame) }
        own_folder = Text.utf8(File.join(LIBRARY, "ril", ""))
        callers = error.is_a?(UsageError) ? frames.drop_while { |frame| frame.start_with?(own_folder) } : []
        "#{error.class} at #{callers.first || frames.first}"
      end

      def project = @project ||= @project_source&.call

      def syntax_offense(error)
        Offense.new(cop_name: "RIL/Syntax", message: error.reason, severity: :fatal, location: error.location,
                    source_line: error.source_line)
      end
    end
  end
end
