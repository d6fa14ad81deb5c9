# frozen_string_literal: true

require "io/wait"
require_relative "program_generator"

# Runs generated programs before and after a translation, with Ruby as the judge.
module Differential
  Result = Struct.new(:compared, :differences)
  SECONDS = 2

  class << self
    # The block is given a lowered program, and gives the sources that must behave as the original does.
    def run(count, first_seed: 1, &translate)
      verdicts = (first_seed..).lazy.filter_map { verdict(_1, translate) }.first(count)
      Result.new(verdicts.size, verdicts.grep(String))
    end

    private

    # Nil when Ruby cannot run the program itself.
    def verdict(seed, translate)
      source = ProgramGenerator.new(seed).program
      expected = outcomes([source]).first or return
      translations = Array(translate.call(RIL.parse(source).verify))
      wrong, = translations.zip(outcomes(translations)).find { |_, actual| actual != expected }
      wrong ? "seed #{seed}:\n#{source}\nbehaves differently from\n#{wrong}" : :same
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
      $. = 0
      sources.each { writer.puts ProgramGenerator::Harness.run(_1).inspect }
    ensure
      exit!(0)
    end
  end
end
