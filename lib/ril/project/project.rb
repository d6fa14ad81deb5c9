# frozen_string_literal: true

require_relative "call_graph"
require_relative "disk"
require_relative "evidence"
require_relative "index"
require_relative "layout"
require_relative "requires"
require_relative "store"
require_relative "type"

module RIL
  # Many files as one program, of which types and callers are worked out when they are asked for. Lines count from 1,
  # and columns count characters from 0. Threads may share a project.
  class Project
    # The file, and all that it reaches by +require_relative+ and by +require+ within the folders of +load_path+.
    def self.from_entry(entry, load_path: [], contracts: nil, **options)
      new([entry], **options).tap do |project|
        Requires.new(Store.of(project), load_path).follow(File.path(entry))
        Store.of(project).observe(contracts)
      end
    end

    # +paths+ are files and folders. A question is pruned after +max_goals+ goals or +max_seconds+. By default
    # a small project gets more goals than a large one. +profile+ and +contracts+ are those objects or their files.
    def initialize(paths, ruby: nil, profile: nil, contracts: nil, max_goals: nil, max_seconds: 0.5)
      paths = (paths.is_a?(Enumerable) && !paths.respond_to?(:to_path) ? paths : [paths]).map { File.path(_1) }
      @store = Store.new(Target.new(ruby), max_goals, max_seconds, profile)
      @store.load(Layout.files(paths) { @store.note(_1) })
      @store.observe(contracts)
    end

    # The Ruby files, as they were given.
    def paths = @store.paths

    # Why some files could not be read or parsed, as they are now.
    def errors = @store.errors

    # Adds or replaces a Ruby or RBS file, from +source+ or from the disk. One that does not parse keeps its last good
    # form, and the result is then false. So it is for an ERB template, which is left out.
    def update(path, source = nil) = @store.update(File.path(path), source)

    # False if the project had no such file.
    def remove(path) = @store.remove(File.path(path))

    # Of the variable, the parameter, the constant or the call whose name is there. Nil where there is none.
    def type_at(path, line, column) = @store.at("type", path, line, column)&.then { Type.new(*_1) }

    # The goals behind that type, as indented lines.
    def explain_at(path, line, column) = @store.at("explanation", path, line, column)

    def definitions_at(path, line, column) = @store.at("definitions", path, line, column)

    def references_at(path, line, column) = @store.at("references", path, line, column)

    # The calls of the method that is named there, or else of the method around that place.
    def callers_at(path, line, column) = @store.at("calls_to", path, line, column).map { _1[2] }.uniq

    # The names that can complete what stands before the place, even if the file does not parse.
    def completions_at(path, line, column) = @store.completions(path, line, column).map(&:first)

    def index = Index.new(@store)

    def call_graph = CallGraph.new(@store.about("call_graph"))

    # The classes of the project with their inferred signatures.
    def to_rbs = @store.about("outline")

    def inspect = "#<RIL::Project #{paths.size} files>"

    private_constant :Disk, :Draft, :Evidence, :Keys, :Layout, :Requires, :Store
  end
end
