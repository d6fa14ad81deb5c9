# frozen_string_literal: true

require "tmpdir"
require_relative "timing"

# The whole `ril check` command on the standard library, beside Ruby's compiler and RuboCop's flow cops.
module Bench
  COMPILE = "$VERBOSE = nil; print ARGV.each { RubyVM::InstructionSequence.compile_file(_1) }.size, ' files inspected'"
  FLOW_COPS = %w[--cache false --only Lint/UselessAssignment,Lint/UnreachableCode].freeze

  def self.check
    puts "Checking #{STANDARD_LIBRARY.size} files"
    ours, compiling = alternately(-> { lint(*RIL_COMMAND, "check") }, -> { lint(RbConfig.ruby, "-e", COMPILE, "--") })
    rubocop = seconds(runs: 1) { lint(RbConfig.ruby, "-S", "rubocop", *FLOW_COPS) }
    row("ril check", ours)
    row("Ruby, only compiling", compiling)
    row("rubocop, two flow cops", rubocop)
    [verdict("no more than compiling", ours <= compiling), ratio(rubocop / ours, 100)].all?
  end

  def self.lint(*command, files: STANDARD_LIBRARY)
    output = IO.popen([*command, *files], chdir: Dir.tmpdir, err: File::NULL, &:read)
    raise "#{command.join(" ")} did not finish" unless output.scrub.include?("#{files.size} files inspected")
  end
end
