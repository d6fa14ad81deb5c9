# frozen_string_literal: true

require "io/wait"
require_relative "program_generator"

# Runs generated programs before and after a translation, with Ruby as the judge.
module Differential
  # +miscompiled+ counts the programs that Ruby runs rightly only with opaque conditions.
  Result = Struct.new(:compared, :differences, :miscompiled)
  # The first limit ends a child that spins, however busy the machine is. The second ends one that sleeps.
  PROCESSOR_SECONDS = 2
  SECONDS = 60
  MISCOMPILES_DEAD_BRANCHES = RUBY_VERSION < "3.3"

  class << self
    # The block is given a lowered program, and gives the sources that must behave as the original does.
    def run(count, first_seed: 1, &translate)
      verdicts = (first_seed..).lazy.filter_map { verdict(_1, translate) }.first(count)
      Result.new(verdicts.size, verdicts.grep(String), verdicts.count(:miscompiled))
    end

    private

    # Nil when Ruby cannot run the program itself.
    def verdict(seed, translate)
      source = ProgramGenerator.new(seed).program
      expected = outcomes([source]).first or return
      translations = Array(translate.call(RIL.parse(source).verify))
      actual = outcomes(translations)
      return :same if actual.all?(expected)
      return :miscompiled if source_is_miscompiled?(seed, actual)

      wrong = translations[actual.index { |outcome| outcome != expected }]
      "seed #{seed}:\n#{source}\nbehaves differently from\n#{wrong}"
    end

    # Ruby 3.1 miscompiles a jump through an +ensure+ from a branch that a literal condition rules out. The source is
    # blamed only if Ruby itself gives it the outcome of every translation, once no condition is a literal.
    def source_is_miscompiled?(seed, actual)
      return false unless MISCOMPILES_DEAD_BRANCHES

      expected = outcomes([ProgramGenerator.new(seed, opaque_conditions: true).program]).first
      !expected.nil? && actual.all?(expected)
    end

    # In a child process, because some nested jumps crash or hang Ruby's own compiler.
    def outcomes(sources)
      IO.pipe do |reader, writer|
        child = fork { report(sources, writer) }
        writer.close
        Array.new(sources.size) { reader.gets if reader.wait_readable(SECONDS) }
      ensure
        Process.wait(child) if child && Process.kill(:KILL, child)
      end
    end

    def report(sources, writer)
      [$stdout, $stderr].each { _1.reopen(File::NULL) }
      Process.setrlimit(:CPU, PROCESSOR_SECONDS)
      $. = 0
      sources.each { writer.puts ProgramGenerator::Harness.run(_1).inspect }
    ensure
      exit!(0)
    end
  end
end
