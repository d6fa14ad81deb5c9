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

    # The block may rewrite each program. +prelude+ is a file that the workloads load first.
    def initialize(name, prelude: nil, &rewrite)
      @root = File.join(WORK, name)
      @prelude = prelude
      @rewrite = rewrite
    end

    def rubocop
      files = Dir.glob("#{STANDARD_LIBRARY}/**/*.rb").select do
        File.size(_1).between?(2000, 20_000)
      end.sample(50, random: Random.new(1))
      expected, actual = compare(%w[--cache false --force-default-config --format json] + files, "rubocop",
                                 "exit RuboCop::CLI.new.run")
      offenses = expected.start_with?("{") ? JSON.parse(expected).dig("summary", "offense_count") : 0
      puts "rubocop: #{offenses} offenses in #{files.size} files, #{expected == actual ? "the same" : "NOT the same"} from the copy"
      offenses.positive? && expected == actual
    end

    private

    def compare(arguments, feature, script)
      load_path = copies.flat_map { ["-I", _1] } + [*@prelude].flat_map { ["-r", _1] }
      proof = "abort 'the copy is not in use' unless $LOADED_FEATURES.grep(/#{feature}.rb/).last.start_with?(#{@root.dump})"
      [run([], "require '#{feature}'; #{script}", arguments),
       run(load_path, "require '#{feature}'; #{proof}; #{script}", arguments)]
    end

    def run(options, script, arguments)
      Open3.capture2(RbConfig.ruby, "-W0", *options, "-e", script, "--", *arguments, chdir: WORK).first
    end

    # The folders to put on the load path.
    def copies
      @copies ||= [copy(STANDARD_LIBRARY, "stdlib")] +
                  GEMS.map { Gem::Specification.find_by_name(_1) }.select { File.directory?(_1.full_gem_path) }
                      .map { "#{copy(_1.full_gem_path, _1.name)}/lib" }
    end

    def copy(from, name)
      File.join(@root, name).tap do |to|
        LoweredCopy.make(from, to, &@rewrite).each do
          warn "  not lowered: #{_1.path}"
        end
      end
    end
  end
end
