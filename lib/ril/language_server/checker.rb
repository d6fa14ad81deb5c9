# frozen_string_literal: true

require_relative "../checking/baseline"
require_relative "../checking/runner"

module RIL
  module Internal
    class LanguageServer
      # Runs the cops on a buffer, as <tt>ril check</tt> would on its file.
      class Checker
        # +whole+ says that no cop was left out.
        Findings = Struct.new(:offenses, :whole)
        NOTHING = Findings.new([].freeze, true).freeze

        def initialize(connection, workspace, required_files)
          @connection = connection
          @workspace = workspace
          @required_files = required_files
          @project_check = ProjectCheck.new
        end

        # The block gives the project. Unless +whole+, the cops that have an +on_project+ are left out. A cop may also
        # end with +exit+ or +abort+.
        def check(document, whole:, &project)
          config = Config.nearest(File.dirname(document.path))
          return NOTHING if config.excluded?(document.path) || document.path.end_with?(".rbs")

          all = cops_of(config)
          cops = whole ? all : all.reject { |cop| CopHandlers.on_project?(cop) }
          Findings.new(offenses_of(document, cops, config, &project), cops == all)
        rescue StandardError, ScriptError, SystemExit, SystemStackError => e
          tell(e.message)
          NOTHING
        end

        private

        def offenses_of(document, cops, config, &)
          store = @workspace.store
          runner = Runner.new(cops, config, store.target, profile: store.profile, project_check: @project_check, &)
          runner.check_source(document.source, document.path)
          report = runner.report
          report.errors.each { tell(_1) }
          Baseline.new(config.baseline).hide(report)
          report.offenses
        end

        def cops_of(config)
          Cops.name
          @required_files.load(config)
          Cop.all.select { config.enabled?(_1) }
        end

        def tell(message) = @connection.show_once(message)
      end
    end
  end
end
