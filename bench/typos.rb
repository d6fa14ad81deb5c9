# frozen_string_literal: true

require "json"
require "tmpdir"
require_relative "programs"
require_relative "timing"
require_relative "typos/planting"

# How many misspelled calls `ril check` finds in programs that use gems, and what it reports when none is planted.
# PROGRAMS picks some of the programs, and SHOW=1 lists the missed typos and those findings.
module Bench
  # The report on one program, of which the current folder is a fresh copy.
  class Typos
    COUNT = 100
    # One typo can hide the receiver of another, so only this many are planted at a time.
    BATCH = 20
    # In percent.
    FOUND = 60
    FOUND_IN_RAILS = 50
    UNDEFINED_METHOD = "RIL/UndefinedMethod"
    WRONG_ARGUMENTS = "RIL/WrongArguments"

    Finding = Struct.new(:path, :line, :message) do
      def of?(typo) = path == typo.path && line == typo.line && message.include?("`#{typo.wrong}")

      def to_s = "#{path}:#{line} #{message}"
    end

    def initialize(program)
      @name = program.name
      is_rails = program == RedmineSource
      @paths = Dir.glob(is_rails ? "app/**/*.{rb,erb}" : "{lib/**/*.rb,bin/*,exe/*}")
      @target = is_rails ? FOUND_IN_RAILS : FOUND
    end

    # True if the target is met.
    def report
      puts "Typos in #{@name}"
      typos = Planting.new(@paths, seed: 1).typos(COUNT)
      missed = typos.each_slice(BATCH).flat_map { |batch| missed_among(batch) }
      found = typos.size - missed.size
      puts "  Found: #{found} of #{typos.size}"
      show(missed)
      [UNDEFINED_METHOD, WRONG_ARGUMENTS].each { |cop| report_unchanged(cop) }
      Bench.verdict("#{@target}% found", 100.0 * found / typos.size >= @target)
    end

    private

    def missed_among(typos)
      reported = with_planted(typos) { findings(UNDEFINED_METHOD) }
      typos.reject { |typo| reported.any? { |finding| finding.of?(typo) } }
    end

    # The last typo of a file goes in first, so that the places of the others stay as they are.
    def with_planted(typos)
      originals = typos.to_h { |typo| [typo.path, File.binread(typo.path)] }
      typos.sort_by(&:line).reverse_each { |typo| File.binwrite(typo.path, typo.planted_in(File.binread(typo.path))) }
      result = yield
      originals.each { |path, source| File.binwrite(path, source) }
      result
    end

    def report_unchanged(cop)
      reported = findings(cop)
      puts "  Findings of #{cop} in the unchanged program: #{reported.size}"
      show(reported)
    end

    def findings(cop)
      command = [*RIL_COMMAND, "check", "--only", cop, "--format", "json"]
      output = Debian.with_system_gems { IO.popen(command, &:read) }
      abort "ril check could not run on #{@name}" unless [0, 1].include?(Process.last_status.exitstatus)
      JSON.parse(output).fetch("files").flat_map do |file|
        file.fetch("offenses").map do |offense|
          Finding.new(file.fetch("path"), offense.dig("location", "line"), offense.fetch("message"))
        end
      end
    end

    # Lists typos or findings with their source lines.
    def show(entries)
      return unless ENV["SHOW"] == "1"

      entries.sort_by { |entry| [entry.path, entry.line] }.each do |entry|
        puts "    #{entry}", "      #{File.readlines(entry.path, encoding: "UTF-8")[entry.line - 1].strip}"
      end
    end
  end

  def self.typos
    Programs.chosen.map do |program|
      Dir.mktmpdir do |folder|
        program.copy_to(folder)
        Dir.chdir(folder) { Typos.new(program).report }
      end
    end.all?
  end
end
