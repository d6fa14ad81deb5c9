# frozen_string_literal: true

require_relative "check"
require_relative "redmine"
require_relative "scale"

# The types and the callees of every call of a project, beside `ril check` on the same files. That reads no
# libraries, so the targets are for a project without them.
module Bench
  ASK_ABOUT_EVERY_CALL = <<~RUBY
    project = RIL::Project.new(ARGV, gems: ENV.key?("WITH_GEMS"))
    asker = Class.new(RIL::Visitor) do
      define_method(:visit_call) do |call|
        project.type_of(call)
        project.callees(call)
        super(call)
      end
    end
    project.programs.each { |program| asker.new.visit(program) }
  RUBY
  # It prints how long the first answer takes, which is when the project is solved.
  TIME_THE_SOLVER = <<~RUBY
    project = RIL::Project.new(ARGV, gems: false)
    scope = project.program(project.paths.first).scopes.first
    start = Process.clock_gettime(Process::CLOCK_MONOTONIC)
    project.callers(scope)
    print Process.clock_gettime(Process::CLOCK_MONOTONIC) - start
  RUBY

  def self.solving
    projects = { "the standard library" => STANDARD_LIBRARY, "Redmine" => Redmine.files }
    [*projects.map { |name, files| every_call(name, files) }, solving_threads, solving_growth].all?
  end

  def self.every_call(name, files)
    puts "Every call of #{name}, #{files.size} files"
    asking, checking = alternately(-> { run_script(ASK_ABOUT_EVERY_CALL, files) },
                                   -> { lint(*RIL_COMMAND, "check", files:) }, runs: 3)
    row("Types and callees, as a command", asking)
    row("The same with its libraries", seconds(runs: 2) { run_script(ASK_ABOUT_EVERY_CALL, files, "WITH_GEMS" => "1") })
    row("ril check", checking)
    verdict("6 times ril check", asking <= 6 * checking)
  end

  def self.solving_threads
    puts "Solving the standard library"
    works = %w[1 2].map do |threads|
      -> { Float(run_script(TIME_THE_SOLVER, STANDARD_LIBRARY, "RAYON_NUM_THREADS" => threads)) }
    end
    one, two = alternately(*works, measured: true, runs: 3)
    row("On one thread", one)
    row("On two", two)
    verdict("1.6 times as fast", one >= 1.6 * two)
  end

  def self.solving_growth
    puts "Every call of one copy of the standard library, and of ten"
    Dir.mktmpdir do |folder|
      copies = Array.new(10) { |number| copy_of_library("#{folder}/#{number}") }
      factors, = growth("Types and callees", ASK_ABOUT_EVERY_CALL, copies)
      verdict("13 times the time and the memory", factors.max <= 13)
    end
  end

  def self.run_script(script, files, environment = {})
    output = IO.popen(environment, script_command(script, files), &:read)
    Process.last_status.success? ? output : raise("The script failed:\n#{script}")
  end
end
