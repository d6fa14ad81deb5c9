# frozen_string_literal: true

require_relative "programs"
require_relative "runs/grading"
require_relative "runs/observation"
require_relative "timing"

# Definitions and types beside those that real runs show, in programs that use gems. PROGRAMS picks some of the
# programs, SAMPLE says how many calls of each are graded, and SHOW=1 lists the misses.
module Bench
  # The report on one program.
  class Runs
    SAMPLE = 2000
    # In percent.
    RIGHT_GEM_DEFINITIONS = 75
    RIGHT_TYPES = 80
    WRONG_TYPES = 0.5
    RIGHT_TYPES_IN_RAILS = 70
    RIGHT_OWN_DEFINITIONS_IN_RAILS = 95

    # It runs in a process of its own, which has read no gem before.
    FIRST_QUESTION = <<~RUBY
      gems, path, line, column = ARGV
      start = Process.clock_gettime(Process::CLOCK_MONOTONIC)
      RIL::Project.new(["."], gems: gems == "true").type_at(path, Integer(line), Integer(column))
      print Process.clock_gettime(Process::CLOCK_MONOTONIC) - start
    RUBY

    def initialize(program)
      @program = program
      @observation = Observation.new(program)
    end

    # True unless a target is missed.
    def report
      calls = @observation.calls
      sample = calls.sample(Integer(ENV.fetch("SAMPLE", SAMPLE)), random: Random.new(1))
      puts "Answers beside a run of #{@program.name}, for #{sample.size} of #{calls.size} calls"
      results = Dir.chdir(@observation.folder) { grade(sample.sort_by(&:place)) }
      print_results(results)
      print_first_question(sample.first)
      targets_met?(results)
    end

    private

    # The results by question. +type_of+ gets a project of its own, so that it gains nothing from earlier questions.
    def grade(calls)
      grading = Grading.new(calls)
      project = RIL::Project.new(["."])
      results = grading.definitions(project) + grading.types(project) + grading.solved_types(RIL::Project.new(["."]))
      results.group_by(&:question)
    end

    def print_results(results)
      results.sort.each do |question, answers|
        grades = [:right] | answers.map(&:grade).sort
        shares = grades.map { |grade| format("%<share>5.1f%% %<grade>s", share: share(answers, grade), grade:) }
        puts "  #{question.ljust(27)} #{answers.size.to_s.rjust(5)} calls, #{shares.join(", ")}"
        answers.each { |answer| puts "    #{answer}" if answer.grade != :right } if ENV["SHOW"] == "1"
      end
    end

    def print_first_question(call)
      works = [true, false].map { |gems| -> { first_question_seconds(call, gems) } }
      with_gems, without_gems = Bench.alternately(*works, measured: true, runs: 3)
      Bench.row("Loading and a first question, gems: true", with_gems)
      Bench.row("Loading and a first question, gems: false", without_gems)
    end

    def first_question_seconds(call, gems)
      command = Bench.script_command(FIRST_QUESTION, [gems, *call.place].map(&:to_s))
      Float(Debian.with_system_gems { IO.popen(command, chdir: @observation.folder, &:read) })
    end

    def targets_met?(results)
      is_rails = @program == RedmineSource
      targets = { Grading::GEM_DEFINITIONS => RIGHT_GEM_DEFINITIONS,
                  Grading::TYPES => is_rails ? RIGHT_TYPES_IN_RAILS : RIGHT_TYPES }
      targets[Grading::OWN_DEFINITIONS] = RIGHT_OWN_DEFINITIONS_IN_RAILS if is_rails
      verdicts = targets.map do |question, target|
        Bench.verdict("#{question}: #{target}% right", share(results.fetch(question, []), :right) >= target)
      end
      wrong = share(results.fetch(Grading::TYPES, []), :wrong)
      [*verdicts, Bench.verdict("at most #{WRONG_TYPES}% complete and wrong", wrong <= WRONG_TYPES)].all?
    end

    def share(answers, grade) = 100.0 * answers.count { |answer| answer.grade == grade } / answers.size
  end

  def self.runs = Programs.chosen.map { |program| Runs.new(program).report }.all?
end
