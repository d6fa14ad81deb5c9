# frozen_string_literal: true

require "rspec/core"
require "rspec/expectations"
require_relative "../ril"
require_relative "checking/autocorrection"
require_relative "checking/directives"
require_relative "macros/expect_types"

module RIL
  # Expectations for the specs of a cop, as RuboCop has them. The cop is the example's +cop+, or else a new
  # +described_class+ with the example's +cop_config+.
  module ExpectOffense
    ANNOTATION = /\A\s*(\^+|\^\{\}) (.*)/
    private_constant :ANNOTATION

    # Under each offending line stand carets and the message. A message may end in <tt>[...]</tt>.
    def expect_offense(annotated, path = "example.rb")
      lines = annotated.lines
      raise UsageError, "expect_offense needs a line of carets; use expect_no_offenses" if lines.grep(ANNOTATION).empty?

      expect(ril_annotate(lines.grep_v(ANNOTATION), path, lines.filter_map { _1[ANNOTATION, 2] })).to eq annotated.chomp
    end

    def expect_no_offenses(source, path = "example.rb")
      expect(ril_annotate(source.lines, path, [])).to eq source.chomp
    end

    def expect_correction(source)
      expect(ril_correction.offenses).to include(be_correctable)
      expect(ril_correction.run.program.source).to eq source
    end

    def expect_no_corrections
      expect(ril_correction.offenses.select(&:correctable?)).to be_empty
    end

    private

    def ril_correction = @ril_correction || raise(UsageError, "call expect_offense first")

    def ril_cop
      return cop if respond_to?(:cop)

      respond_to?(:cop_config) ? described_class.new(cop_config) : described_class.new
    end

    # For +on_project+, the source is a project of one file.
    def ril_offenses_of(program)
      cop = ril_cop
      return Internal::Directives.new(program).reject(cop.investigate(program)) unless cop.respond_to?(:on_project)

      project = Project.new([])
      Internal::Store.of(project).sync(program)
      offenses = cop.investigate(program) { project } + cop.investigate_project(project)
      Internal::Directives.new(program).reject(offenses.sort_by { [_1.line, _1.column, _1.message] })
    end

    def ril_annotate(lines, path, expected)
      program = RIL.parse(lines.join, path:, ruby: (ruby_version if respond_to?(:ruby_version)))
      @ril_correction = Internal::Autocorrection.new(program) { |current| ril_offenses_of(current) }
      found = @ril_correction.offenses.group_by(&:line)
      lines.map(&:chomp).each.with_index(1).flat_map do |text, line|
        [text, *found[line]&.map { ril_carets(_1, text, expected) }]
      end.join("\n")
    end

    def ril_carets(offense, text, expected)
      width = [offense.location.length, text.size - offense.column].min
      short = expected.find { _1.end_with?("[...]") && offense.message.start_with?(_1.delete_suffix("[...]").rstrip) }
      "#{" " * offense.column}#{width.zero? ? "^{}" : "^" * width} #{short || offense.message}"
    end
  end
end

# Groups that include RuboCop's own module of that name keep it, since they include it later.
RSpec.configure { _1.include RIL::ExpectOffense }
RSpec.configure { _1.include RIL::ExpectTypes }
