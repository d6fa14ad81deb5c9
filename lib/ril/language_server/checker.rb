# frozen_string_literal: true

require_relative "../checking/baseline"
require_relative "../checking/runner"

module RIL
  module Internal
    class LanguageServer
      # Runs the cops on a buffer, as <tt>ril check</tt> would on its file.
      class Checker
        def initialize(connection, workspace, required_files)
          @connection = connection
          @workspace = workspace
          @required_files = required_files
          @project_check = ProjectCheck.new
        end

        # A cop may also end with +exit+ or +abort+.
        def offenses_of(document, &)
          config = Config.nearest(File.dirname(document.path))
          return [] if config.excluded?(document.path) || document.path.end_with?(".rbs")

          report = report_on(document, config, &)
          report.errors.each { tell(_1) }
          Baseline.new(config.baseline).hide(report)
          report.offenses
        rescue StandardError, ScriptError, SystemExit, SystemStackError => e
          tell(e.message)
          []
        end

        private

        def report_on(document, config, &)
          store = @workspace.store
          options = { profile: store.profile, project_check: @project_check }
          runner = Runner.new(cops_of(config), config, store.target, **options, &)
          runner.check_source(document.source, document.path)
          runner.report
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
