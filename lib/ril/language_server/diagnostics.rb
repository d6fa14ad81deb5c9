# frozen_string_literal: true

require_relative "../checking/baseline"
require_relative "../checking/runner"

module RIL
  module Internal
    class LanguageServer
      # The offenses of the open buffers, and their corrections.
      class Diagnostics
        SEVERITIES = { fatal: 1, error: 1, warning: 2, convention: 3, refactor: 4, info: 3 }.freeze
        # +revision+ is the workspace's, if a cop has asked the project.
        Result = Struct.new(:source, :loads, :revision, :offenses)

        def initialize(connection, workspace, required_files)
          @connection = connection
          @workspace = workspace
          @required_files = required_files
          @results = {}.compare_by_identity
          @project_check = ProjectCheck.new
        end

        def due? = @workspace.documents.any? { stale?(_1) }

        def publish_next
          document = @workspace.documents.find { stale?(_1) }
          @workspace.project
          @connection.interruptible { check(document) }
          publish(document)
        rescue Connection::Interruption
          nil
        end

        def reset = @results.clear

        def clear(document)
          @results.delete(document)
          @connection.notify("textDocument/publishDiagnostics", uri: document.uri, diagnostics: [])
        end

        def actions(document, range)
          offenses = stale?(document) ? check(document).tap { @results.delete(document) } : @results[document].offenses
          offenses.select { _1.correctable? && touch?(document.range(_1.location), range) }.map do |offense|
            edits = offense.edits.map { |at, text| { range: document.range_of_bytes(at), newText: Text.utf8(text) } }
            { title: "Correct #{offense.cop_name}", kind: "quickfix", diagnostics: [diagnostic(document, offense)],
              edit: { changes: { document.uri => edits } } }
          end
        end

        private

        def stale?(document)
          result = @results[document]
          return true unless result&.source.equal?(document.source) && result.loads == @workspace.loads

          ![nil, @workspace.revision].include?(result.revision)
        end

        def check(document)
          revision = nil
          offenses = offenses_of(document) { @workspace.project.tap { revision = @workspace.revision } }
          (@results[document] = Result.new(document.source, @workspace.loads, revision, offenses)).offenses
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

        def publish(document)
          diagnostics = @results[document].offenses.map { diagnostic(document, _1) }
          @connection.notify("textDocument/publishDiagnostics",
                             uri: document.uri, version: document.version, diagnostics:)
        end

        def diagnostic(document, offense)
          { range: document.range(offense.location), severity: SEVERITIES[offense.severity], code: offense.cop_name,
            source: "ril", message: offense.message, relatedInformation: related(document, offense.path) }.compact
        end

        def related(document, steps)
          return if steps.empty?

          steps.map.with_index(1) do |step, number|
            place = step.location
            uri = place.path == document.path ? document.uri : URI.of(place.path)
            { location: { uri:, range: first_line_of(step) }, message: "#{number}. #{step.text}" }
          end
        end

        def first_line_of(step)
          place = step.location
          line = Document.new(nil, place.path, step.source_line)
          columns = { start: place.column, end: place.end_line == place.line ? place.end_column : step.source_line.size }
          columns.transform_values { |column| line.position(1, column).merge(line: place.line - 1) }
        end

        def touch?(*ranges)
          starts, ends = %i[start end].map { |side| ranges.map { _1[side].values_at(:line, :character) } }
          (starts.max <=> ends.min) <= 0
        end
      end
    end
  end
end
