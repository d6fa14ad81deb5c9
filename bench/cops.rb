# frozen_string_literal: true

require_relative "check"

# `ril check` on the standard library with a cop whose analysis is written in Ruby, beside the built-in cops alone.
module Bench
  EXAMPLE_COP = ["-r", "#{ROOT}/examples/unclosed_file.rb"].freeze
  RESTRICTED_COP = ["-r", "#{ROOT}/bench/cops/restricted.rb"].freeze

  def self.cops
    puts "Checking #{STANDARD_LIBRARY.size} files with examples/unclosed_file.rb"
    commands = { "ril check, without it" => [], "With it" => EXAMPLE_COP,
                 "With it and --parallel" => [*EXAMPLE_COP, "--parallel"], "With it restricted" => RESTRICTED_COP }
    times = alternately(*commands.values.map { |options| -> { lint(*RIL_COMMAND, "check", *options) } }, runs: 5)
    commands.keys.zip(times) { |title, time| row(title, time) }
    plain, _, parallel, restricted = times
    [within("In parallel", parallel / plain, 4), within("Restricted", restricted / plain, 1.5)].all?
  end
end
