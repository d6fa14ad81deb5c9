# frozen_string_literal: true

module RIL
  module Internal
    module Formatters
      # The workflow commands that GitHub Actions shows as annotations.
      class Github
        LEVELS = { info: "notice", error: "error", fatal: "error" }.freeze

        def render(report) = report.offenses.reject(&:corrected?).map { "#{command(_1)}\n" }.join

        private

        def command(offense)
          place = offense.location
          properties = { file: Text.utf8(place.path).delete_prefix(File.join(Text.utf8(Dir.pwd), "")), line: place.line,
                         col: place.column + 1, title: offense.cop_name }
          list = properties.map { |key, value| "#{key}=#{escape(value, /[%\r\n:,]/)}" }.join(",")
          message = escape("#{offense.cop_name}: #{offense.message}", /[%\r\n]/)
          "::#{LEVELS.fetch(offense.severity, "warning")} #{list}::#{message}"
        end

        def escape(text, special) = text.to_s.gsub(special) { format("%%%02X", _1.ord) }
      end
    end
  end
end
