# frozen_string_literal: true

require "open3"
require_relative "lowered_copy"
require_relative "ruby_source"

module Conformance
  # Runs ruby/spec with every spec file and fixture lowered, beside the original.
  module RubySpec
    CORE = %w[array hash string enumerable enumerator proc method module class range struct regexp exception].freeze
    SUITES = { "language" => ["language"], "core" => CORE.map { "core/#{_1}" } }.freeze
    REQUIRED_SHARE = 0.995

    class << self
      def check
        original, lowered = %w[original lowered].map { File.join(WORK, "spec-#{_1}") }
        FileUtils.rm_rf(original)
        FileUtils.cp_r("#{RubySource.path}/spec/ruby", original)
        errors = LoweredCopy.make(original, lowered)
        puts "Not lowered:", errors.map { "  #{_1.path.delete_prefix("#{lowered}/")}: #{_1.reason}" }
        SUITES.map { |name, folders| report(name, run(original, folders), run(lowered, folders)) }.all?
      end

      private

      # The number of examples, and the titles of those that failed.
      def run(root, folders)
        command = [RbConfig.ruby, "#{RubySource.path}/spec/mspec/bin/mspec-run", *folders]
        output, = Open3.capture2e({ "RUBY_EXE" => RbConfig.ruby }, *command, chdir: root, stdin_data: "")
        File.binwrite("#{root}-#{File.dirname(folders.first).sub(".", "language")}.log", output)
        [output.scrub[/(\d+) examples/, 1].to_i, output.scrub.scan(/^\d+\)\n(.*?) (?:FAILED|ERROR)$/m).flatten.uniq]
      end

      def report(name, (total, known), (examples, failed))
        passed = examples - failed.size
        puts "#{name}: #{passed} of #{total} examples pass when lowered, and #{total - known.size} in the original"
        (failed - known).each { puts "  #{_1.tr("\n", " ")}" }
        total.positive? && passed >= total * REQUIRED_SHARE
      end
    end
  end
end
