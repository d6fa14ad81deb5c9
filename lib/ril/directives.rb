# frozen_string_literal: true

module RIL
  # The comments that switch cops off: for one line after code, or else up to the matching +enable+.
  class Directives
    def initialize(program, tools: %w[ril rubocop])
      @program = program
      @pattern = /#\s*(#{tools.join("|")})\s*:\s*(disable|todo|enable)\b\s*((?:(?!--)[^#])*)/
    end

    def reject(offenses)
      return offenses if offenses.empty? || !@program.source.b.match?(/:\s*(disable|todo)/n)

      directives = @program.comments.flat_map { read(_1) }
      offenses.reject { |offense| disabled?(offense, directives) }
    end

    private

    # Its line, whether code stands before it, whether it switches off, and the names.
    def read(comment)
      Text.utf8(comment.text).scan(@pattern).map do |tool, verb, list|
        names = list.split(/[\s,]+/)
        names = names.empty? ? ["all"] : names + names.map { "RIL/#{_1}" } if tool == "ril"
        [comment.line, after_code?(comment), verb != "enable", names]
      end
    end

    def after_code?(comment) = !Native.line(@program, comment.line)[0, comment.location.column].strip.empty?

    def disabled?(offense, directives)
      last = directives.reverse.find do |line, after_code, disables, names|
        covers = after_code && disables ? line == offense.line : line <= offense.line
        covers && names.intersect?(["all", "RIL", offense.cop_name])
      end
      last && last[2]
    end
  end
  private_constant :Directives
end
