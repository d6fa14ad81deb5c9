# frozen_string_literal: true

require_relative "collection_generator"
require_relative "program_runner"

# Runs generated programs, and holds the class of each observed value against the type that inference gives it.
class TypeCheck
  # The file exists only in the project.
  PATH = "generated.rb"

  # +seen+ is the class in the run. +types+ has the answer of each way to ask.
  Observation = Struct.new(:variable, :seen, :types) do
    def element? = variable.start_with?("element")
    def complete?(question) = types.fetch(question)&.complete?
    def wrong_types = types.select { |_question, type| type&.complete? && !type.classes.include?(seen) }
    def wrong? = wrong_types.any?
  end

  Run = Struct.new(:program, :observations, :finished) do
    def wrong = observations.find(&:wrong?)
  end

  # The shrunk run of the first of +seeds+, which all take the same route.
  Fault = Struct.new(:run, :seeds) do
    def to_s
      wrong = run.wrong
      claims = wrong.wrong_types.map { |question, type| "#{question} gives #{type.classes.join(" | ")}" }
      "seed #{seeds.first} (#{seeds.size} in all): #{wrong.variable} is #{wrong.seen}, but #{claims.join(" and ")}\n" +
        run.program.without_observations.gsub(/^/, "    ")
    end
  end

  # An incomplete type cannot be wrong, and a program that raises observes little. Below these shares, to find no
  # fault proves nothing.
  MIN_COMPLETE_ELEMENTS = 0.2
  MIN_FINISHED = 0.9

  Result = Struct.new(:programs, :finished, :observations, :faults) do
    def elements = observations.select(&:element?)
    def finished_share = finished.fdiv(programs)
    def questions = observations.first.types.keys
    def complete_share(question, among = observations) = among.count { _1.complete?(question) }.fdiv(among.size)

    def conclusive?
      finished_share >= MIN_FINISHED &&
        questions.all? { |question| complete_share(question, elements) >= MIN_COMPLETE_ELEMENTS }
    end
  end

  # One project serves for all programs, each in place of the last, so that Ruby's signatures are read once.
  def self.check(count, first_seed: 1, project: RIL::Project.new([], max_seconds: nil))
    ProgramRunner.open { |runner| new(project, runner).check(count, first_seed) }
  end

  def initialize(project, runner)
    @project = project
    @runner = runner
  end

  def check(count, first_seed)
    result = Result.new(count, 0, [], {})
    (first_seed...first_seed + count).each do |seed|
      run = run(CollectionGenerator.new(seed).program)
      result.finished += 1 if run.finished
      result.observations.concat(run.observations)
      fault_of(run, result.faults).seeds << seed if run.wrong
    end
    result
  end

  private

  def run(program)
    @project.update(PATH, program.source) or raise "#{@project.errors.first}\n#{program.source}"
    printed, finished = @runner.run(program.source)
    observations = printed.scan(/^(\d+) (\S+)$/).map do |line, seen|
      variable, column = program.observed_at(Integer(line))
      Observation.new(variable, seen, types_at(Integer(line), column))
    end
    Run.new(program, observations, finished)
  end

  # The answer of each way to ask. The variable at that place is the receiver of the only call of +class+ on its line.
  def types_at(line, column)
    calls = @project.program(PATH).root.descendants.grep(RIL::Call)
    observing = calls.find { |call| call.name == :class && call.location.line == line }
    { "type_at" => @project.type_at(PATH, line, column), "type_of" => @project.type_of(observing.receiver) }
  end

  # Shrinking is slow, so a program with a step that is known to fail by itself is put down to that step.
  def fault_of(run, faults)
    known = run.program.step_names.find { |name| faults.key?([name]) }
    return faults.fetch([known]) if known

    shrunk = shrink(run)
    faults[shrunk.program.step_names] ||= Fault.new(shrunk, [])
  end

  def shrink(failing)
    simpler = failing.program.simplifications.lazy.map { |program| run(program) }.find(&:wrong)
    simpler ? shrink(simpler) : failing
  end
end
