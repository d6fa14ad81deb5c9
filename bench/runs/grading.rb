# frozen_string_literal: true

module Bench
  # Compares the answers of a project with what its calls did in a run. The current folder must be the observed one.
  class Grading
    GEM_DEFINITIONS = "Definitions in gems"
    OWN_DEFINITIONS = "Definitions in the program"
    TYPES = "Types from type_at"
    SOLVED_TYPES = "Types from type_of"

    # A run shows only some of what can happen, so a right answer may hold this many more.
    EXTRA_DEFINITIONS = 1
    EXTRA_CLASSES = 3

    # Active Record makes relation classes for each model, which count as the classes that they are named after.
    RELATION_OF_MODEL = /\A.*ActiveRecord_(Associations_)?(Association)?/
    RELATION = /\AActiveRecord::(Associations::)?(Association)?(?=Relation|Collection)/

    Result = Struct.new(:question, :grade, :call, :expected, :answer) do
      def to_s = "#{question}, #{grade}: #{call}: saw #{expected.join(" ")}; got #{answer.first(6).join(" ")}"
    end

    def initialize(calls)
      @calls = calls
      @lines = Hash.new { |known, path| known[path] = File.readlines(path, encoding: "UTF-8") }
    end

    # Each definition is +:right+, +:vague+ (among too many others) or +:missed+.
    def definitions(project)
      @calls.select { |call| written_as_def?(call) }.map do |call|
        expected = call.targets.map { |target| place(target[:path], target[:line]) }
        answer = project.definitions_at(*call.place).map { |found| place(found.path, found.line) }.uniq
        Result.new(in_gems?(call) ? GEM_DEFINITIONS : OWN_DEFINITIONS, definition_grade(expected, answer), call,
                   expected, answer)
      end
    end

    # Each type is +:right+, +:wrong+ (complete, yet without a class that was seen) or +:open+.
    def types(project) = grade_types(TYPES) { |call| project.type_at(*call.place) }

    # The same, from the solution for the whole project.
    def solved_types(project)
      nodes = Hash.new { |known, path| known[path] = project.program(path).root.descendants.grep(RIL::Call) }
      grade_types(SOLVED_TYPES) do |call|
        project.type_of(nodes[call.path].find { |node| stands_for?(node, call) })
      end
    end

    private

    # A method that stands as a `def` of that name has one true place. Generated ones and those in C have none.
    def written_as_def?(call)
      definition = /\bdef (\w+\.)?#{Regexp.escape(call.name)}(?![\w?!=])/
      call.targets.all? do |target|
        path, line = target.values_at(:path, :line)
        path && File.file?(path) && @lines[path][line - 1].to_s.scrub.match?(definition)
      end
    end

    def in_gems?(call) = call.targets.all? { |target| File.absolute_path?(target[:path]) }

    def place(path, line) = "#{File.exist?(path) ? File.realpath(path) : path}:#{line}"

    def definition_grade(expected, answer)
      return :missed if (expected - answer).any?

      answer.size <= expected.size + EXTRA_DEFINITIONS ? :right : :vague
    end

    def stands_for?(node, call)
      node.name.name == call.name && node.name_location.line == call.line && node.name_location.column == call.column
    end

    def grade_types(question)
      @calls.filter_map do |call|
        seen = plain_names(call.results) - %w[Class Module]
        # The signatures of rbs 2.1 have the results of `attr_reader` and its kin wrong.
        next if (seen - ["NilClass"]).empty? || call.name.start_with?("attr_")

        type = yield call
        answer = plain_names(type ? type.classes : [])
        Result.new(question, type_grade(seen, answer, complete: type&.complete?), call, seen, answer)
      end
    end

    def plain_names(classes) = classes.map { |name| name.sub(RELATION_OF_MODEL, "").sub(RELATION, "") }.uniq

    # An answer that does not claim to be complete may leave nil out.
    def type_grade(seen, answer, complete:)
      lacking = seen - answer
      return :wrong if complete && lacking.any?

      (lacking - ["NilClass"]).empty? && answer.size <= seen.size + EXTRA_CLASSES ? :right : :open
    end
  end
end
