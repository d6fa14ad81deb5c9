# frozen_string_literal: true

require "fileutils"
require "tmpdir"
require_relative "timing"

# Ten copies of the standard library beside one.
module Bench
  PEAK = "at_exit { STDERR.print File.read('/proc/self/status')[/VmHWM:\\s*(\\d+)/, 1] }"
  WORKS = { "ril check" => "RIL::CLI.new.run(['check', *ARGV])",
            "A project" => "RIL::Project.new(ARGV).index.classes" }.freeze

  def self.scale
    Dir.mktmpdir do |folder|
      copies = Array.new(10) { copy_of_library("#{folder}/#{_1}") }
      millions = STANDARD_LIBRARY.sum { File.binread(_1).count("\n") } / 100_000.0
      puts format("At %<millions>.1f million lines, and at a tenth of that", millions:)
      (check, checked), (project, loaded) = WORKS.map { |title, script| growth(title, script, copies) }
      [verdict("11 times", [*check, *project].max <= 11), verdict("200 MB for ril check", checked <= 200),
       verdict("400 MB for a million lines of a project", loaded <= 400 * millions)].all?
    end
  end

  def self.copy_of_library(folder)
    STANDARD_LIBRARY.each do |path|
      copy = path.sub(RbConfig::CONFIG["rubylibdir"], folder)
      FileUtils.mkdir_p(File.dirname(copy))
      FileUtils.cp(path, copy)
    end
    folder
  end

  # How time and memory grow, and the megabytes in the end.
  def self.growth(title, script, copies)
    small, large = [copies.first(1), copies].map { time_and_peak(script, _1) }
    [small, large].each { |time, megabytes| row("#{title}, with #{megabytes} MB", time) }
    [large.zip(small).map { |after, before| after.fdiv(before) }, large.last]
  end

  def self.time_and_peak(script, folders)
    command = script_command("#{PEAK}; #{script}", folders)
    peak = nil
    [seconds(runs: 2) { peak = IO.popen(command, err: %i[child out], &:read).b[/\d+\z/] }, Integer(peak) / 1024]
  end
end
