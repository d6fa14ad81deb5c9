# frozen_string_literal: true

require_relative "checker"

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
          @checker = Checker.new(connection, workspace, required_files)
          @results = {}.compare_by_identity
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
          offenses = @checker.offenses_of(document) { @workspace.project.tap { revision = @workspace.revision } }
          (@results[document] = Result.new(document.source, @workspace.loads, revision, offenses)).offenses
        end

        def publish(document)
          diagnostics = @results[document].offenses.map { diagnostic(document, _1) }
          @connection.notify("textDocument/publishDiagnostics",
                             uri: document.uri, version: document.version, diagnostics:)
        end

        def diagnostic(document, offense)
          { range: document.range(offense.location), severity: SEVERITIES[offense.severity], code: offense.cop_name,
            source: "ril", message: offense.message }
        end

        def touch?(*ranges)
          starts, ends = %i[start end].map { |side| ranges.map { _1[side].values_at(:line, :character) } }
          (starts.max <=> ends.min) <= 0
        end
      end
    end
  end
end
