# frozen_string_literal: true

require_relative "ril/lazy_set"
require_relative "ril/version"
require_relative "ril/text"
require_relative "ril/errors"
require_relative "ril/ir/location"
require_relative "ril/native"
require_relative "ril/internal"
require_relative "ril/ir/target"
require_relative "ril/ir/node"
require_relative "ril/ir/scope"
require_relative "ril/ir/program"

# Lowers Ruby to a small, explicit intermediate language, and analyses that.
module RIL
  {
    "ril" => %i[CLI NilGuard Plugin RakeTask SelectiveNilGuard],
    "ril/ir" => %i[Comment Visitor],
    "ril/flow" => %i[CFG Dataflow DefUse Facts Nilness Taint],
    "ril/checking" => %i[Cop Cops Corrector Offense],
    "ril/rewriting" => %i[Loader Rewriter],
    "ril/macros" => %i[Macro],
    "ril/project" => %i[Callee Project Type],
    "ril/evidence" => %i[Contract Contracts Profile]
  }.each do |folder, names|
    names.each { |name| autoload name, "#{__dir__}/#{folder}/#{name.to_s.gsub(/(?<=[a-z])(?=[A-Z])/, "_").downcase}" }
  end

  class << self
    # Lowers source code. +ruby+ is the version that it is written for, such as "3.4".
    def parse(source, path: "(string)", ruby: nil)
      path = File.path(path)
      Internal::Native.parse(source, path, Internal::Target.new(ruby).for(path), false)
    end

    def parse_file(path, ruby: nil) = parse_files([path], ruby:).fetch(0)

    # Lowers files in parallel, and gives the programs in the order of +paths+. The first file that fails raises its
    # error. With a block, each such error is yielded instead and its file is left out.
    def parse_files(paths, ruby: nil)
      programs = []
      Internal::Native.each_file(paths, Internal::Target.new(ruby)) do |result|
        next programs << result if result.is_a?(Program)

        block_given? ? yield(result) : raise(result)
      end
      programs
    end
  end
end
