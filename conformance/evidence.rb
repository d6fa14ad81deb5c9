# frozen_string_literal: true

require "fileutils"
require "open3"
require "ril"
require_relative "ruby_source"

module Conformance
  # Real programs as they are, traced, and profiled.
  module Evidence
    ROOT = File.expand_path("..", __dir__)
    RIL_COMMAND = [RbConfig.ruby, "-I#{ROOT}/lib", "#{ROOT}/exe/ril"].freeze
    LIBRARY = RbConfig::CONFIG["rubylibdir"]
    INPUTS = %w[set ostruct tsort pstore logger].map { "#{LIBRARY}/#{_1}.rb" }.freeze
    RDOC = "RDoc::RDoc.new.document(%w[-q -O -o rdoc] + ARGV); Dir['rdoc/**/*.html'].each { print File.read(_1) }"
    # The folder to cover, and what Ruby is given.
    PROGRAMS = {
      "RuboCop" => ["/", "-S", "rubocop", "--cache", "false", "--force-default-config", *INPUTS],
      "RDoc" => ["/", "-rrdoc/rdoc", "-rfileutils", "-e", "FileUtils.rm_rf('rdoc'); #{RDOC}", *INPUTS],
      "ril's specs" => [ROOT, "-C", ROOT, "-S", "rspec", "--seed", "1", "--format", "documentation"]
    }.freeze

    class << self
      def check = PROGRAMS.map { |name, (folder, *arguments)| same?(name, folder, arguments) }.all?

      private

      def same?(name, folder, arguments)
        contracts, profile = %w[contracts profile].map { "#{WORK}/#{_1}.json" }.tap { FileUtils.rm_f(_1) }
        wrappers = [[], [*RIL_COMMAND, "trace", "--under", folder, "-o", contracts, "--",
                         *RIL_COMMAND, "profile", "--under", folder, "-o", profile, "--"]]
        same = agree?(wrappers.map { run(*_1, RbConfig.ruby, "-W0", *arguments) })
        valid = valid?(contracts = RIL::Contracts.load(contracts))
        puts "#{name}: #{"NOT " unless same}the same, with #{contracts.count} contracts, " \
             "#{RIL::Profile.load(profile).sites.size} dynamic sites, and #{"NO " unless valid}valid RBS"
        same && valid
      end

      def agree?(results)
        return true if results.uniq.one?

        paths = %w[plain traced].map { "#{WORK}/#{_1}.txt" }
        paths.zip(results) { |path, (output, status)| File.binwrite(path, "#{output}exit status #{status}\n") }
        system("diff", *paths)
        false
      end

      def run(*command)
        FileUtils.mkdir_p(WORK)
        output, status = Open3.capture2e(*command, chdir: WORK)
        [output.b.sub(/^Finished in .*/, ""), status.exitstatus]
      end

      def valid?(contracts)
        File.write("#{WORK}/observed.rbs", contracts.to_rbs)
        system(RbConfig.ruby, Gem.bin_path("rbs", "rbs"), "-I", "#{WORK}/observed.rbs", "validate", "--silent")
      end
    end
  end
end
