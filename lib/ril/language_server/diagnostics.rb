# frozen_string_literal: true

require_relative "checker"

module RIL
  module Internal
    class LanguageServer
      # The offenses of the open buffers, and their corrections. The cops of the whole project take far longer than the
      # others, so they run last, and no request waits for them.
      class Diagnostics
        SEVERITIES = { fatal: 1, error: 1, warning: 2, convention: 3, refactor: 4, info: 3 }.freeze
        # +revision+ is the workspace's, if a cop has asked the project.
        Result = Struct.new(:source, :loads, :revision, :offenses, :whole)

        def initialize(connection, workspace, required_files)
          @connection = connection
          @workspace = workspace
          @checker = Checker.new(connection, workspace, required_files)
          @results = {}.compare_by_identity
          # What the quick cops last said of each buffer, without the places.
          @gists = Hash.new([].freeze).compare_by_identity
        end

        def due? = @workspace.documents.any? { stale?(_1) || !@results[_1].whole }

        def publish_next
          @workspace.project
          document = @workspace.documents.find { stale?(_1) }
          document ? begin_check(document) : finish_check(@workspace.documents.find { !@results[_1].whole })
        rescue Connection::Interruption
          nil
        end

        def reset = @results.clear

        def clear(document)
          @results.delete(document)
          @gists.delete(document)
          @connection.notify("textDocument/publishDiagnostics", uri: document.uri, diagnostics: [])
        end

        def actions(document, range)
          offenses = (stale?(document) ? check(document, whole: false) : @results[document]).offenses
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

        # Unless the quick cops have news, the editor keeps what it shows until the others are done too.
        def begin_check(document)
          result = @results[document] = @connection.interruptible { check(document, whole: false) }
          gist = result.offenses.map { |offense| [offense.cop_name, offense.message] }
          publish(document) if result.whole || gist != @gists[document]
          @gists[document] = gist
        end

        def finish_check(document)
          @results[document] = @connection.interruptible { check(document, whole: true) }
          publish(document)
        end

        def check(document, whole:)
          revision = nil
          findings = @checker.check(document, whole:) { @workspace.project.tap { revision = @workspace.revision } }
          Result.new(document.source, @workspace.loads, revision, findings.offenses, findings.whole)
        end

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
          finish = place.end_line == place.line ? place.end_column : step.source_line.size
          columns = { start: place.column, end: finish }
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
