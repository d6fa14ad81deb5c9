# frozen_string_literal: true

module RIL
  module Internal
    module Formatters
      # Each offense with its source line and carets, as RuboCop prints them.
      class Clang
        COLORS = { info: 90, refactor: 33, convention: 33, warning: 35, error: 31, fatal: 31 }.freeze

        def initialize(color: false)
          @color = color
        end

        def render(report)
          lines = report.offenses.flat_map { [headline(_1), *_1.location.excerpt(_1.source_line), *steps(_1)] }
          [*lines, *("" unless lines.empty?), summary(report), ""].join("\n")
        end

        private

        def headline(offense)
          status = offense.corrected? ? paint("[Corrected] ", 32) : ("[Correctable] " if offense.correctable?)
          place = paint(Text.printable(offense.location), 36)
          severity = paint(offense.severity[0].upcase, COLORS[offense.severity])
          "#{place}: #{severity}: #{status}#{offense.cop_name}: #{Text.printable(offense.message)}"
        end

        def steps(offense)
          offense.path.map.with_index(1) do |step, number|
            "  #{number}. #{paint(Text.printable(step.location), 36)}: #{Text.printable(step.text)}"
          end
        end

        def summary(report)
          offenses = report.offenses
          corrected = offenses.count(&:corrected?)
          extras = { "corrected" => corrected, "correctable with -a" => offenses.count(&:correctable?) - corrected,
                     "in the baseline" => report.hidden }
          ["#{count(report.files.size, "file")} inspected", "#{count(offenses.size, "offense")} detected",
           *extras.filter_map { |what, number| "#{number} #{what}" if number.positive? }].join(", ")
        end

        def count(number, noun) = "#{number.zero? ? "no" : number} #{noun}#{"s" unless number == 1}"

        def paint(text, code) = @color ? "\e[#{code}m#{text}\e[0m" : text
      end
    end
  end
end
