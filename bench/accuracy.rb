# frozen_string_literal: true

require "tmpdir"
require_relative "timing"

# Inferred classes of parameters beside those that a run shows. The project is the library and its driver.
# Contracts come from another driver.
module Bench
  # One library, and how well its parameters are inferred.
  class Accuracy
    FEATURES = %w[rdoc csv rack rexml optparse rake erb pp racc].freeze
    # Right means all the classes that were seen, and at most this many more.
    EXTRA = 3
    Score = Struct.new(:total, :right, :wrong) do
      def +(other) = Score.new(*zip(other).map(&:sum))

      def share(part) = 100.0 * self[part] / total

      def to_s
        format("%<total>5d parameters, %<right>5.1f%% right, %<wrong>4.1f%% complete and wrong",
               total:, right: share(:right), wrong: share(:wrong))
      end
    end

    attr_reader :driver, :paths

    def initialize(feature, driver = "#{__dir__}/drivers/#{feature}.rb")
      @driver = driver
      script = "print (Gem.find_files('#{feature}.rb') + Gem.find_files('#{feature}/*.rb')).first"
      home = IO.popen([RbConfig.ruby, "-e", script], &:read)
      abort "#{feature} is not installed (on Debian: apt-get install ruby-#{feature})" if home.empty?
      folder = home[%r{\A(.*)/#{feature}(\.rb|/[^/]+)\z}, 1]
      @paths = ["#{folder}/#{feature}.rb", "#{folder}/#{feature}"].select { File.exist?(_1) }
    end

    def score(project = RIL::Project.new([*paths, driver]))
      verdicts = answers(project).map do |_, seen, type|
        covers = (seen - type.classes).empty?
        [covers && (type.classes - seen).size <= EXTRA, type.complete? && !covers]
      end
      Score.new(verdicts.size, verdicts.count(&:first), verdicts.count(&:last))
    end

    def score_with_contracts(other_driver)
      Dir.mktmpdir do |folder|
        tracer = Bench.trace_command(paths.last, "#{folder}/contracts.json")
        system(*tracer, RbConfig.ruby, "-W0", other_driver, out: File::NULL, exception: true)
        score(RIL::Project.new([*paths, driver], contracts: "#{folder}/contracts.json"))
      end
    end

    # The location, the classes seen and the type of each parameter.
    def answers(project)
      truth.map { |parameter, seen| [parameter.location, seen, project.type_of(parameter)] }
    end

    private

    def truth
      @truth ||= witnessed.group_by { _1[0][0] }.flat_map do |path, records|
        parameters = RIL.parse_file(path).root.descendants.grep(RIL::Parameter).select(&:variable)
        by_key = parameters.to_h { [[path, _1.parent.line, _1.variable.name], _1] }
        records.filter_map { |key, seen| [by_key[key], seen] if by_key[key] }
      end
    end

    def witnessed
      output = IO.popen([RbConfig.ruby, "-W0", "#{__dir__}/witness.rb", driver, *paths], "rb", &:read)
      Process.last_status.success? ? Marshal.load(output) : abort("#{driver} failed") # rubocop:disable Security/MarshalLoad
    end
  end

  def self.accuracy
    puts "Types of required parameters"
    total = Accuracy::FEATURES.sum(Accuracy::Score.new(0, 0, 0)) do |name|
      library = Accuracy.new(name)
      other = "#{__dir__}/drivers/other/#{name}.rb"
      library.score.tap do |score|
        puts "  #{name.ljust(9)} #{score}"
        puts "  #{"".ljust(9)} #{library.score_with_contracts(other)}, with contracts" if File.exist?(other)
      end
    end
    puts "  #{"all".ljust(9)} #{total}"
    verdict("83.7% right and none complete and wrong", total.share(:right) >= 83.7 && total.wrong.zero?)
  end
end
