# frozen_string_literal: true

require "json"
require "open3"
require_relative "lowered_copy"
require_relative "ruby_source"

module Conformance
  # Real programs, run on translated copies of themselves and of the standard library.
  class Workloads
    STANDARD_LIBRARY = RbConfig::CONFIG["rubylibdir"]
    GEMS = %w[rubocop rubocop-ast parser ast regexp_parser].freeze

    # The block may rewrite each program.
    def initialize(name, &rewrite)
      @root = File.join(WORK, name)
      @rewrite = rewrite
    end

    def rdoc
      script = "RDoc::RDoc.new.document(%w[-q -O -o rdoc] + ARGV); Dir['rdoc/**/*.html'].each { print File.read(_1) }"
      same?("rdoc", "FileUtils.rm_rf('rdoc'); #{script}") { "#{_1.size} characters of HTML" }
    end

    def rubocop
      options = %w[--cache false --force-default-config --format json]
      same?("rubocop", "RuboCop::CLI.new.run(#{options} + ARGV)") do |output|
        "#{JSON.parse(output).dig("summary", "offense_count")} offenses"
      end
    end

    private

    def inputs
      small = Dir.glob("#{STANDARD_LIBRARY}/**/*.rb").select { File.size(_1).between?(2000, 20_000) }
      small.sample(50, random: Random.new(1))
    end

    def same?(feature, script)
      options = copies.map { "-I#{_1}" }
      proof = "$LOADED_FEATURES.include?(#{"#{@root}/stdlib/optparse.rb".dump}) or abort 'the copy is not in use'"
      expected = run([], "require '#{feature}'; require 'fileutils'; #{script}")
      actual = run(options, "require '#{feature}'; require 'fileutils'; #{script}; #{proof}")
      verdict = expected == actual ? "the same" : "NOT the same"
      puts "#{feature}: #{yield expected} for #{inputs.size} files, and #{verdict} from the copy"
      !expected.nil? && expected == actual
    end

    def run(options, script)
      output, status = Open3.capture2(RbConfig.ruby, "-W0", *options, "-e", script, *inputs, chdir: WORK)
      output if status.success?
    end

    # The folders to put on the load path.
    def copies
      @copies ||= [copy(STANDARD_LIBRARY, "stdlib"), *GEMS.map { copy_of_gem(_1) }]
    end

    def copy_of_gem(name)
      library = File.dirname($LOAD_PATH.resolve_feature_path(name)&.last || Gem.find_files("#{name}.rb").fetch(0))
      library.end_with?("/lib") ? "#{copy(File.dirname(library), name)}/lib" : copy(library, name)
    end

    def copy(from, name)
      to = File.join(@root, name)
      LoweredCopy.make(from, to, &@rewrite).each { warn "  not lowered: #{_1.path}" }
      to
    end
  end
end
