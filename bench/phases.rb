# frozen_string_literal: true

require_relative "timing"

# Where the native time goes, how it gains from a second thread, and what one file costs.
module Bench
  def self.phases
    puts "The native phases on one thread"
    system("cargo", "run", "--quiet", "--release", "--locked", "--package", "ril_flow", "--example", "phases", "--",
           *STANDARD_LIBRARY, chdir: ROOT, exception: true)
    [threads, one_file].all?
  end

  def self.threads
    one, two = alternately(*%w[1 2].map { |count| -> { native_work(count) } }, measured: true)
    row("Lowering and checking on one thread", one)
    row(format("On two, %<ratio>.2f times as fast", ratio: one / two), two)
    verdict("1.7 times", one / two >= 1.7)
  end

  # The seconds that it takes within its process.
  def self.native_work(threads)
    command = [RbConfig.ruby, "-I#{ROOT}/lib", "-r#{__FILE__}", "-e", "print Bench.lower_and_check"]
    Float(IO.popen({ "RAYON_NUM_THREADS" => threads }, command, &:read))
  end

  def self.lower_and_check
    arguments = [STANDARD_LIBRARY, Internal::Target.new(nil), native_checks]
    seconds(runs: 1) { Internal::Native.each_file(*arguments) { nil } }
  end

  def self.one_file
    commands = [[*RIL_COMMAND, "check", "#{RbConfig::CONFIG["rubylibdir"]}/set.rb"], [RbConfig.ruby, "-e", "1"]]
    ours, bare = alternately(*commands.map { |command| -> { system(*command, out: File::NULL, chdir: "/") } })
    row("ril check on one file", ours)
    row("ruby -e 1", bare)
    verdict("twice the start of Ruby", ours <= 2 * bare)
  end
end
