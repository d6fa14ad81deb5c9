# frozen_string_literal: true

require_relative "call_graph"
require_relative "index"
require_relative "type"

module RIL
  # Many files as one program, of which types and callers are worked out when they are asked for. Lines count from 1,
  # and columns count characters from 0. Threads may share a project.
  class Project
    include Internal::Facade

    # The file, and all that it reaches by +require_relative+ and by +require+ within the folders of +load_path+.
    def self.from_entry(entry, load_path: [], contracts: nil, **options)
      new([entry], **options).tap do |project|
        Internal::Requires.new(Internal::Store.of(project), load_path).follow(File.path(entry))
        Internal::Store.of(project).observe(contracts)
      end
    end

    # +paths+ are files and folders. A question about a place is pruned after +max_goals+ goals or +max_seconds+. By
    # default a small project gets more goals than a large one. +profile+ and +contracts+ are those objects or their
    # files. +gems+ says whether libraries are read, which by default they are unless the .ril.yml says otherwise.
    def initialize(paths, ruby: nil, profile: nil, contracts: nil, max_goals: nil, max_seconds: 0.5, gems: nil)
      paths = (paths.is_a?(Enumerable) && !paths.respond_to?(:to_path) ? paths : [paths]).map { File.path(_1) }
      @backing = Internal::Store.new(Internal::Target.new(ruby), max_goals, max_seconds, profile)
      @backing.load(Internal::Layout.files(paths) { @backing.note(_1) })
      @backing.find_libraries(Internal::Layout.folders_of(paths), enabled: gems)
      @backing.observe(contracts)
    end

    # The Ruby files, as they were given.
    def paths = @backing.paths

    # Why some files could not be read or parsed, as they are now, and what macros have failed on.
    def errors = @backing.errors + @backing.libraries.errors + @backing.macros.errors

    # The sorted names of the gems that are locked or required, and not installed.
    def missing_gems = @backing.libraries.missing.dup

    # Adds or replaces a Ruby or RBS file, from +source+ or from the disk. One that does not parse keeps its last good
    # form, and the result is then false. So it is for an ERB template, which is left out.
    def update(path, source = nil) = @backing.update(File.path(path), source)

    # False if the project had no such file.
    def remove(path) = @backing.remove(File.path(path))

    # Of the variable, the parameter, the constant or the call whose name is there. Nil where there is none.
    def type_at(path, line, column) = @backing.type_at(@backing.cursor(path, line, column))

    # The goals behind that type, as indented lines.
    def explain_at(path, line, column) = @backing.native.explain_at(@backing.cursor(path, line, column))

    def definitions_at(path, line, column) = @backing.native.definitions_at(@backing.cursor(path, line, column))

    def references_at(path, line, column) = @backing.native.references_at(@backing.cursor(path, line, column))

    # The calls of the method that is named there, or else of the method around that place.
    def callers_at(path, line, column)
      @backing.native.calls_to(@backing.cursor(path, line, column)).map(&:location).uniq
    end

    # The names that can complete what stands before the place, even if the file does not parse.
    def completions_at(path, line, column) = @backing.completions(path, line, column).map(&:name)

    def index = Index.new(@backing)

    # One for each Ruby file that has parsed, in the order of their absolute paths.
    def programs = @backing.programs.all

    # Nil if the project has no such program.
    def program(path) = @backing.programs.at(File.path(path))

    def scopes = programs.flat_map(&:scopes)

    # The first with a name such as "Cart#total", or else the first method with a name such as "total". Or nil.
    def scope(name) = @backing.programs.scope(name.to_s)

    # Of an operand, of a parameter, or of the value of a statement. Nil for a node that has no value.
    def type_of(node)
      refuse(node, "type_of takes a node") unless node.is_a?(Node)
      @backing.solver.solution.type_of(node)
    end

    # The methods that the call may run. With +guesses+, also those that have its name where the receiver is unknown.
    def callees(call, guesses: false)
      refuse(call, "callees takes a call") unless call.is_a?(Statement)
      @backing.solver.solution.callees(call, guesses ? true : false)
    end

    # The calls that have the method among their callees, in the order of +programs+ and of the source.
    def callers(scope, guesses: false)
      refuse(scope, "callers takes a scope") unless scope.is_a?(Scope)
      @backing.solver.solution.callers(scope, guesses ? true : false)
    end

    # The full name that a Constant node stands for, or the one that is written if it lies outside the project. Nil
    # within a value that is not known, as in <tt>kind::NAME</tt>.
    def resolve(constant)
      refuse(constant, "resolve takes a constant") unless constant.is_a?(Constant)
      @backing.solver.solution.resolve(constant)
    end

    def call_graph = CallGraph.new(@backing.solver.solution.native.call_graph)

    # The classes of the project with their inferred signatures.
    def to_rbs = @backing.solver.solution.native.to_rbs

    def inspect = "#<RIL::Project #{paths.size} files>"

    private

    def refuse(argument, rule) = raise(UsageError, "#{rule}, not #{argument.inspect}")
  end
end
