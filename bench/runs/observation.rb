# frozen_string_literal: true

require "fileutils"
require "json"
require_relative "../programs/debian"
require_relative "../timing"

module Bench
  # A copy of a program in tmp/bench, and what its calls did in a run of its driver. Both are kept for the next time.
  class Observation
    # The +targets+ are the methods that ran, and the +results+ name the classes of what they returned.
    Call = Struct.new(:path, :line, :column, :name, :targets, :results, keyword_init: true) do
      def place = [path, line, column]

      def to_s = "#{path}:#{line}:#{column + 1} #{name}"
    end

    attr_reader :folder

    def initialize(program)
      @program = program
      @folder = File.join(ROOT, "tmp/bench", program.name)
      @file = File.join(folder, "calls.json")
    end

    # In the order of the source. The paths of the program's own files are relative to the folder.
    def calls
      @program.install
      @program.copy_to(folder) unless File.directory?("#{folder}/lib")
      observe unless File.file?(@file)
      records = JSON.parse(File.read(@file), symbolize_names: true)
      records.map { |record| Call.new(**record) }.uniq(&:place).sort_by(&:place)
    end

    private

    # A run that fails leaves no observation behind.
    def observe
      draft = "#{@file}.draft"
      log = "#{folder}/driver.log"
      driver = "#{__dir__}/drivers/#{@program.name.tr("-", "_")}.rb"
      command = [*RIL_COMMAND, "run", "-r", "#{__dir__}/observer.rb", "--", *@program.ruby_command, driver]
      passed = Debian.with_system_gems do
        system({ "OBSERVED" => draft, "LC_ALL" => "C.UTF-8" }, *command, chdir: folder, %i[out err] => log)
      end
      abort "#{driver} failed: see #{log}" unless passed
      FileUtils.mv(draft, @file)
    end
  end
end
