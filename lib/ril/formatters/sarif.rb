# frozen_string_literal: true

require "json"

module RIL
  module Formatters
    # SARIF 2.1.0, which code scanning services read.
    class Sarif
      SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
      LEVELS = { warning: "warning", error: "error", fatal: "error" }.freeze

      def render(report)
        offenses = report.offenses.reject(&:corrected?)
        rules = offenses.map(&:cop_name).uniq.sort
        run = { tool: { driver: { name: "ril", version: VERSION, rules: rules.map { { id: _1 } } } },
                invocations: [invocation(report.errors)], columnKind: "unicodeCodePoints",
                results: offenses.map { result(_1, rules) } }
        "#{JSON.generate("$schema": SCHEMA, version: "2.1.0", runs: [run])}\n"
      end

      private

      def invocation(errors)
        { executionSuccessful: errors.empty?,
          toolExecutionNotifications: errors.map { { level: "error", message: { text: Text.utf8(_1) } } } }
      end

      def result(offense, rules)
        place = offense.location
        { ruleId: offense.cop_name, ruleIndex: rules.index(offense.cop_name),
          level: LEVELS.fetch(offense.severity, "note"), message: { text: offense.message },
          locations: [{ physicalLocation: { artifactLocation: { uri: uri(place.path) }, region: region(place) } }] }
      end

      def region(place)
        { startLine: place.line, startColumn: place.column + 1,
          endLine: place.end_line, endColumn: place.end_column + 1 }
      end

      def uri(path)
        relative = path.b.delete_prefix(File.join(Dir.pwd, "").b)
        escaped = relative.gsub(%r{[^\w./~-]}n) { format("%%%02X", _1.ord) }
        relative.start_with?("/") ? "file://#{escaped}" : escaped
      end
    end
  end
end
