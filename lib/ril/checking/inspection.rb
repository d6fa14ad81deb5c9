# frozen_string_literal: true

require_relative "directives"
require_relative "flow_check"
require_relative "native_check"
require_relative "offenses"
require_relative "project_check"
require_relative "tag_code"

module RIL
  module Internal
    # What the cops of one run find in a program, after the settings and the directives have had their say.
    class Inspection
      # What the failure of an +on_project+ is put down to.
      WHOLE_PROJECT = "(project)"

      # The native checks, which can run while a file is lowered.
      attr_reader :checks

      # A cop that fails adds its message to +errors+. The block gives the project, when a cop first asks.
      def initialize(cops, config, errors, profile:, project_check:, &project)
        @cops = cops
        @checks = NativeCheck.of(cops)
        # A subclass of a built-in cop may report more than its native check.
        @other_cops = cops.reject { _1.superclass == Cop && NativeCheck.check_of(_1) }
        @project_cops = cops.select { |cop| CopHandlers.on_project?(cop) }
        @config = config
        @errors = errors
        @profile = profile
        @project_check = project_check
        @project_source = project
      end

      def on_project? = @project_cops.any?

      def project = @project ||= @project_source&.call || Project.new([])

      def project_loaded? = !@project.nil?

      # Makes the project agree with the program.
      def sync(program) = Store.of(project).sync(expand(program))

      # What all handlers but +on_project+ find. A correction needs the source as it is written, so an expanded program
      # has only those that its file has too. The block may give the offenses of a cop that has run elsewhere.
      def file_offenses(program, &known)
        expanded = expand(program)
        Store.of(project).sync(expanded) if on_project?
        cops = applying(Native.clean?(expanded, @checks) ? @other_cops : @cops, program)
        offenses = cops.flat_map { |cop| known&.call(cop) || run_cop(cop, expanded) }
        return offenses if offenses.empty?

        offenses = with_corrections(offenses, cops.flat_map { |cop| run_cop(cop, program) }) if expanded != program
        reportable(offenses, program)
      end

      # What +on_project+ finds in the program, which the project must agree with.
      def project_offenses(program)
        offenses = applying(@project_cops, program).flat_map do |cop|
          options = @config.options_of(cop)
          guard(cop, WHOLE_PROJECT) { @project_check.offenses(cop, options, project, program) { make(cop) } }
        end
        is_unsafe = offenses.any?(&:correctable?) && expand(program) != program
        reportable(is_unsafe ? offenses.map { Offenses.without_correction(_1) } : offenses, program)
      end

      # Runs ahead the built-in cops of taint that apply to one of the programs. Each keeps one core busy, without the
      # GVL. Other cops are not asked to be safe on threads.
      def run_flow_cops(programs)
        cops = @project_cops.select { |cop| cop.superclass == Cop && cop.include?(FlowCheck) }
        due = cops.select { |cop| programs.any? { |program| @config.applies?(cop, program.path) } }
        return if due.size < 2

        @project_check.run_side_by_side(due.to_h { |cop| [cop, @config.options_of(cop)] }, project) { |cop| make(cop) }
      end

      private

      def reportable(offenses, program)
        offenses = Directives.new(program).reject(offenses)
        code = offenses.any?(&:correctable?) && TagCode.of(program) or return offenses
        offenses.map do |offense|
          offense.edits.all? { |bytes, text| code.allow?(bytes, text) } ? offense : Offenses.without_correction(offense)
        end
      end

      def expand(program) = @profile&.apply(program) || program

      def applying(cops, program) = cops.select { |cop| @config.applies?(cop, program.path) }

      def with_corrections(offenses, plain)
        offenses.map do |offense|
          plain.find { [_1.location, _1.message] == [offense.location, offense.message] } ||
            Offenses.without_correction(offense)
        end
      end

      def make(cop)
        options = @config.options_of(cop)
        options.empty? ? cop.new : cop.new(options)
      end

      def run_cop(cop, program)
        guard(cop, program.path) do
          handed = project_loaded? && @other_cops.include?(cop) ? Store.of(project).programs.share(program) : program
          make(cop).investigate(handed) { project }.map do |offense|
            offense.location.path == handed.path ? Offenses.under_path(offense, program.path) : offense
          end
        end
      end

      def guard(cop, path)
        yield
      rescue StandardError, ScriptError, SystemStackError => e
        headline, *details = Text.utf8(e.message).lines(chomp: true)
        message = ["#{Text.printable(path)}: #{cop.cop_name} failed: #{headline} (#{origin(e)})", *details].join("\n")
        @errors << message unless @errors.include?(message)
        []
      end

      # A UsageError is the fault of the code that called ril.
      def origin(error)
        frames = error.backtrace.to_a.map { |frame| Text.utf8(frame) }
        own_folder = Text.utf8(File.join(LIBRARY, "ril", ""))
        callers = error.is_a?(UsageError) ? frames.drop_while { |frame| frame.start_with?(own_folder) } : []
        "#{error.class} at #{callers.first || frames.first}"
      end
    end
  end
end
