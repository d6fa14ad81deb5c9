# frozen_string_literal: true

require_relative "programs"
require_relative "scale"

# `ril check --deep` beside `ril check`, on Redmine with its gems.
module Bench
  DEEP_FACTOR = 10
  DEEP_MEGABYTES = 1000

  def self.deep
    RedmineSource.with_copy do |folder|
      puts "Checking Redmine with its gems"
      peaks = []
      deep, plain = alternately(-> { peaks << peak_of_check(folder, "--deep") }, -> { peak_of_check(folder) }, runs: 3)
      row("ril check --deep, with #{peaks.max} MB", deep)
      row("ril check", plain)
      [verdict("#{DEEP_FACTOR} times ril check", deep <= DEEP_FACTOR * plain),
       verdict("#{DEEP_MEGABYTES} MB", peaks.max < DEEP_MEGABYTES)].all?
    end
  end

  # Runs the command, and gives the most megabytes that it has used.
  def self.peak_of_check(folder, *options)
    command = script_command("#{PEAK}; RIL::CLI.new.run(ARGV)", ["check", *options])
    output = IO.popen(command, chdir: folder, err: %i[child out], &:read).b
    raise "ril check #{options.join(" ")} did not finish" unless output.include?("files inspected")

    Integer(output[/\d+\z/]) / 1024
  end
end
