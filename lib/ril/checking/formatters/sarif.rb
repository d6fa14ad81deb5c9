# frozen_string_literal: true

require "json"
require_relative "../cop_description"

module RIL
  module Internal
    module Formatters
      # SARIF 2.1.0, which code scanning services read.
      class Sarif
        SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
        LEVELS = { warning: "warning", error: "error", fatal: "error" }.freeze
        # GitHub takes no longer description.
        MAX_DESCRIPTION = 1000
        SYNTAX = "Reports a file that is not valid Ruby. No cop can check it until it parses."

        def render(report)
          offenses = report.offenses.reject(&:corrected?)
          rules = offenses.map(&:cop_name).uniq.sort
          run = { tool: { driver: { name: "ril", version: VERSION, rules: rules.map { |name| rule(name) } } },
                  invocations: [invocation(report.errors)], columnKind: "unicodeCodePoints",
                  results: offenses.map { result(_1, rules) } }
          "#{JSON.generate("$schema": SCHEMA, version: "2.1.0", runs: [run])}\n"
        end

        private

        # GitHub requires both descriptions and the help.
        def rule(cop_name)
          description = description_of(cop_name)
          { id: cop_name, name: cop_name.split("/").last, shortDescription: { text: shorten(description.summary) },
            fullDescription: { text: shorten(description.prose) },
            help: { text: description.text, markdown: description.text } }
        end

        def description_of(cop_name)
          cop = Cop.all.find { |candidate| candidate.cop_name == cop_name }
          return CopDescription.of(cop) if cop

          CopDescription.new(cop_name == "RIL/Syntax" ? SYNTAX : "Reports what the cop #{cop_name} finds.")
        end

        def shorten(text) = text.size > MAX_DESCRIPTION ? "#{text[0, MAX_DESCRIPTION - 3]}..." : text

        def invocation(errors)
          { executionSuccessful: errors.empty?,
            toolExecutionNotifications: errors.map { { level: "error", message: { text: Text.utf8(_1) } } } }
        end

        def result(offense, rules)
          { ruleId: offense.cop_name, ruleIndex: rules.index(offense.cop_name),
            level: LEVELS.fetch(offense.severity, "note"), message: { text: offense.message },
            locations: [location(offense.location)], codeFlows: code_flows(offense.path) }.compact
        end

        def location(place)
          { physicalLocation: { artifactLocation: { uri: uri(place.path) }, region: region(place) } }
        end

        def code_flows(steps)
          locations = steps.map { |step| { location: { **location(step.location), message: { text: step.text } } } }
          [{ threadFlows: [{ locations: }] }] if steps.any?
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
end
