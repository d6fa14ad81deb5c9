# frozen_string_literal: true

require "fileutils"
require "timeout"
require_relative "mutator"

module Fuzz
  # Feeds a reader that is written in Ruby, which libFuzzer cannot guide. An exception or a hang is a fault.
  class Runner
    HANG_SECONDS = 10

    attr_reader :inputs

    # The target has +samples+, the paths of good files, and +read+, which takes bytes.
    def initialize(target, artifacts:, seed:)
      @target = target
      @artifacts = artifacts
      @mutator = Mutator.new(target.samples.map { File.binread(_1) }, Random.new(seed))
      @faults = {}
      @inputs = 0
    end

    # Gives a report for each line that raised. The first input that made it raise is kept among the artifacts.
    def run(seconds)
      deadline = now + seconds
      try(@mutator.next_input) while now < deadline
      @faults.values
    end

    private

    def now = Process.clock_gettime(Process::CLOCK_MONOTONIC)

    def try(bytes)
      @inputs += 1
      Timeout.timeout(HANG_SECONDS) { @target.read(bytes.dup) }
    rescue StandardError, SystemStackError => e
      @faults[e.backtrace.first] ||= keep(bytes, e)
    end

    def keep(bytes, error)
      path = File.join(FileUtils.mkdir_p(@artifacts).first, "fault-#{@faults.size + 1}")
      File.binwrite(path, bytes)
      "#{path}: #{error.class}: #{error.message[0, 200].dump}\n  #{error.backtrace.first(4).join("\n  ")}"
    end
  end
end
