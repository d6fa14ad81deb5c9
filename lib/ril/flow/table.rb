# frozen_string_literal: true

module RIL
  module Internal
    # Prints the statements of a scope side by side with their facts.
    module Table
      # One long statement must not push every fact off the screen.
      MAX_PADDING = 60
      SCREEN_LINES = 24

      class << self
        def render(facts, headings)
          rows = Native.outline(facts.scope).map { |line| row(facts, line.statement, line.text) }
          align([["line", "RIL", *headings], *rows])
        end

        def excerpt(lines)
          rest = lines.size - SCREEN_LINES
          rest.positive? ? [*lines.first(SCREEN_LINES), "... #{rest} more lines"] : lines
        end

        # A fact in few characters.
        def describe(fact)
          case fact
          when Set, Array then fact.map { describe_item(_1) }.sort.join(", ")
          when Hash then fact.map { |key, value| "#{describe_item(key)}: #{describe_item(value)}" }.sort.join(", ")
          else fact.inspect
          end
        end

        private

        def row(facts, statement, text)
          return ["", text, "", ""] unless statement
          return [statement.line.to_s, text, "(unreachable)", ""] unless facts.scope.cfg.reachable?(statement)

          sides = [facts.before(statement), facts.after(statement)]
          [statement.line.to_s, text, *sides.map { _1.nil? ? "-" : facts.describe(_1) }]
        end

        def describe_item(item)
          case item
          when Symbol then item.to_s
          when Node then "#{item.type}@#{item.line}"
          when Set, Array then "{#{describe(item)}}"
          else item.inspect
          end
        end

        def align(rows)
          widths = rows.transpose.map { |column| [column.map(&:size).max, MAX_PADDING].min }
          rows.map do |line, *cells|
            padded = cells.zip(widths.drop(1)).map { |cell, width| cell.ljust(width) }
            "#{[line.rjust(widths[0]), *padded].join("  ").rstrip}\n"
          end.join
        end
      end
    end
  end
end
