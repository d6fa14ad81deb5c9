# frozen_string_literal: true

require_relative "cop_handlers"

module RIL
  # A check in RuboCop's manner. A subclass defines +MSG+ and any of <tt>on_project(project)</tt>,
  # <tt>on_program(program)</tt>, <tt>on_scope(scope)</tt> and <tt>on_call(node)</tt> and its kin, and calls
  # +add_offense+ from them.
  class Cop
    # A subclass may list its options here with their defaults. Any other option is then an error.
    OPTIONS = nil

    class << self
      # Every cop that is loaded and has a name.
      def all = subclasses.flat_map { [_1, *_1.all] }.select(&:name).sort_by(&:cop_name)

      # A cop that gives false runs only when the configuration or +--only+ names it.
      def enabled_by_default? = true

      def cop_name = @cop_name || "RIL/#{name.to_s.split("::").last}".tap { @cop_name = _1 if name }

      private

      def method_added(name)
        Internal::CopHandlers.forget(self)
        super
      end
    end

    # The program that is being investigated. Nil in +on_project+.
    attr_reader :program

    def initialize(options = {})
      @ril_options = options
    end

    # The cop's options from the configuration, over its +OPTIONS+. The keys are Strings.
    def cop_config = @cop_config ||= self.class::OPTIONS.to_h.merge(@ril_options.to_h).transform_keys(&:to_s)

    # The offenses of the program, in the order of the source. The block gives the project, if the cop asks for it.
    def investigate(program, &project)
      @ril_project_source = project
      ril_collect(program, nil) do
        on_program(program) if respond_to?(:on_program)
        program.scopes.each { on_scope(_1) } if respond_to?(:on_scope)
        visit_nodes(Internal::CopHandlers.kinds_of(self.class))
      end
    end

    # The offenses that +on_project+ finds, in the order of their paths and of the source.
    def investigate_project(project) = ril_collect(nil, project) { on_project(project) if respond_to?(:on_project) }

    private

    def ril_collect(program, project)
      Internal::CopHandlers.check(self.class)
      @program = program
      @ril_project = project
      @ril_offenses = []
      yield
      @ril_offenses.uniq { [_1.location, _1.message] }.sort_by { [_1.location.path, _1.line, _1.column, _1.message] }
    end

    # The project that the program is a part of. It is loaded when a cop first asks.
    def project
      return @ril_project if @ril_project

      @ril_project = @ril_project_source&.call || Project.new([])
      store = Internal::Store.of(@ril_project)
      store.sync(program)
      store.programs.adopt(program)
      @ril_project
    end

    # +subject+ is a node or a location, and +path+ a list of such. The block is given a Corrector.
    def add_offense(subject, message: nil, severity: :warning, path: [])
      location = ril_location(subject)
      corrector = Corrector.new.tap { yield _1 if block_given? }
      @ril_offenses << Offense.new(cop_name: self.class.cop_name, message: message || ril_default_message, location:,
                                   severity: (cop_config["Severity"] || severity).to_sym,
                                   source_line: ril_source_line(location), edits: corrector.edits,
                                   path: ril_steps(path))
    end

    def ril_location(subject) = subject.is_a?(Location) ? subject : subject.location

    # Of the steps that follow each other on one line, the first stands for all.
    def ril_steps(path)
      unless path.is_a?(Enumerable) && path.all? { |step| step in Node | Location }
        raise UsageError, "a path is a list of nodes or locations, not #{path.inspect}"
      end

      by_line = path.map { |step| ril_location(step) }.chunk { |location| [location.path, location.line] }
      by_line.map { |_, (location)| Offense::Step.new(location, ril_source_line(location)) }
    end

    def ril_source_line(location)
      holder = location.path == program&.path ? program : project.program(location.path)
      holder ? Internal::Native.line(holder, location.line) : ""
    end

    def ril_default_message
      return self.class.const_get(:MSG) if self.class.const_defined?(:MSG)

      raise UsageError, "#{self.class.cop_name} has no message: define MSG, or give add_offense a `message:`"
    end

    def visit_nodes(kinds)
      return if kinds.zero?

      nodes = Internal::Native.descendants(program.root, kinds, false)
      nodes.each { |node| public_send(Internal::CopHandlers::BY_KIND[node.class], node) }
    end
  end
end
