# frozen_string_literal: true

require "ril"
require_relative "../spec/support/internal"

# What the benchmarks share. Each target is a ratio to a peer that is measured in the same run.
module Bench
  ROOT = File.expand_path("..", __dir__)
  STANDARD_LIBRARY = Dir.glob("#{RbConfig::CONFIG["rubylibdir"]}/**/*.rb").freeze
  RIL_COMMAND = [RbConfig.ruby, "-I#{ROOT}/lib", "#{ROOT}/exe/ril"].freeze

  def self.native_checks
    built_in = RIL::Cops.constants.map { |name| RIL::Cops.const_get(name) }
    Internal::NativeCheck.of(built_in)
  end

  def self.trace_command(folder, output) = [*RIL_COMMAND, "trace", "--under", folder, "--output", output, "--"]

  def self.script_command(script, arguments) = [RbConfig.ruby, "-I#{ROOT}/lib", "-rril", "-e", script, *arguments]

  # The shortest wall time of some runs, in seconds.
  def self.seconds(runs: 3, collect: true)
    Array.new(runs) do
      GC.start if collect
      start = Process.clock_gettime(Process::CLOCK_MONOTONIC)
      yield
      Process.clock_gettime(Process::CLOCK_MONOTONIC) - start
    end.min
  end

  # The shortest time of each, from runs in turn, so that a busy moment hits them alike. With +measured+, each gives its
  # own time.
  def self.alternately(*works, measured: false, runs: 9)
    Array.new(runs) { works.map { measured ? _1.call : seconds(runs: 1, &_1) } }.transpose.map(&:min)
  end

  def self.row(title, seconds)
    amount, unit = seconds < 0.1 ? [seconds * 1000, "ms"] : [seconds, "s"]
    puts format("  %<title>-46s %<amount>7.2f %<unit>s", title:, amount:, unit:)
  end

  def self.resident_kilobytes(pid, field = "VmRSS") = Integer(File.read("/proc/#{pid}/status")[/#{field}:\s*(\d+)/, 1])

  def self.distribution(title, times)
    { "the median" => 0.5, "the 95th percentile" => 0.95, "the slowest" => 1 }.each do |name, share|
      row("Of #{times.size} #{title}, #{name}", percentile(times, share))
    end
  end

  def self.percentile(values, share) = values.sort[((values.size - 1) * share).round]

  def self.verdict(target, met)
    puts "  The target of #{target} is #{met ? "met" : "MISSED"}"
    met
  end

  def self.within(title, ratio, target)
    puts format("  %<title>s: %<ratio>.1f times as long", title:, ratio:)
    verdict("#{target} times at most", ratio <= target)
  end

  def self.ratio(ratio, target)
    puts format("  %<ratio>.1f times as fast; the target of %<target>d is %<verdict>s",
                ratio:, target:, verdict: ratio >= target ? "met" : "MISSED")
    ratio >= target
  end
end
