# frozen_string_literal: true

require "tmpdir"
require_relative "timing"

# The whole `ril check` command beside RuboCop's flow cops, on the standard library.
module Bench
  def self.check
    puts "Checking #{STANDARD_LIBRARY.size} files"
    ours = check_seconds
    theirs = seconds(runs: 1) { lint(*%w[-S rubocop --cache false --only Lint/UselessAssignment,Lint/UnreachableCode]) }
    row("ril check", ours)
    row("rubocop, two flow cops", theirs)
    ratio(theirs / ours, 30)
  end

  def self.check_seconds = seconds(runs: 5) { lint("-I#{ROOT}/lib", "#{ROOT}/exe/ril", "check") }

  def self.lint(*command)
    output = IO.popen([RbConfig.ruby, *command, *STANDARD_LIBRARY], chdir: Dir.tmpdir, err: File::NULL, &:read)
    raise "#{command.join(" ")} did not finish" unless output.scrub.include?("#{STANDARD_LIBRARY.size} files inspected")
  end
end
