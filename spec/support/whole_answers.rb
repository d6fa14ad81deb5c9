# frozen_string_literal: true

require "ril"

# All that a project says about its nodes, as lines of text that two projects or two processes can compare.
module WholeAnswers
  class << self
    # With +random+, the questions are asked in a shuffled order. The lines always come in the same one.
    def of(project, random = nil)
      subjects = project.programs.flat_map { |program| program.scopes + program.root.descendants }
      order = subjects.each_index.to_a
      order.shuffle!(random:) if random
      order.each_with_object([]) { |index, lines| lines[index] = answer(project, subjects[index]) }
    end

    private

    def answer(project, subject)
      return "#{subject.inspect} #{callers(project, subject)}" if subject.is_a?(RIL::Scope)

      parts = [subject.location, subject.type, spell(project.type_of(subject))]
      parts << project.resolve(subject) if subject.is_a?(RIL::Constant)
      parts << callees(project, subject) if subject.is_a?(RIL::Statement)
      parts.join(" ")
    end

    def spell(type) = type && "#{type} #{type.to_h} (#{type.elements.map { |element| spell(element) }.join(", ")})"

    def callees(project, call) = [false, true].map { |guesses| project.callees(call, guesses:) }.inspect

    def callers(project, scope) = [false, true].map { |guesses| project.callers(scope, guesses:).map(&:location) }
  end
end
