# frozen_string_literal: true

require "json"

module RIL
  module Internal
    module Formatters
      # The shape of RuboCop's JSON, so that the same tools read it.
      class Json
        def render(report)
          files = report.files.map { |path, offenses| { path: path.scrub, offenses: offenses.map { offense(_1) } } }
          summary = { offense_count: report.offenses.size, target_file_count: files.size,
                      inspected_file_count: files.size }
          "#{JSON.generate(metadata:, files:, summary:)}\n"
        end

        private

        def metadata
          { ril_version: VERSION, ruby_engine: RUBY_ENGINE, ruby_version: RUBY_VERSION,
            ruby_patchlevel: RUBY_PATCHLEVEL.to_s, ruby_platform: RUBY_PLATFORM }
        end

        def offense(offense)
          { severity: offense.severity, message: offense.message, cop_name: offense.cop_name,
            corrected: offense.corrected?, correctable: offense.correctable?, location: location(offense.location),
            path: (offense.path.map { step(_1) } if offense.path.any?) }.compact
        end

        def step(step) = { path: step.location.path.scrub, location: location(step.location), text: step.text }

        def location(range)
          { start_line: range.line, start_column: range.column + 1, last_line: range.end_line,
            last_column: [range.end_column, 1].max, length: range.length, line: range.line, column: range.column + 1 }
        end
      end
    end
  end
end
