# frozen_string_literal: true

require_relative "taint/rules"

module RIL
  # Finds the values that go from a source to a sink without passing a sanitizer, across methods and files.
  #
  # Each of the three is a list of matchers. A Symbol matches the calls, parameters, constants and non-local variables
  # of that name, and a String such as "Kernel#system" the calls of that method. Anything else, such as a lambda or a
  # node class, is given the node through <tt>===</tt>. +sinks+ may be a Hash that says where each takes its value.
  class Taint
    # The +path+ holds the source, the statements that pass the value on, and the sink.
    Flow = Struct.new(:source, :sink, :path) do
      # The calls on the path whose methods are not known, and which are assumed to pass the value on.
      def unresolved = @unresolved ||= []

      def to_s = "#{sink.location}: #{path.map { |node| place_of(node) }.chunk(&:itself).map(&:first).join(" -> ")}"

      private

      def place_of(node) = node.program == sink.program ? "line #{node.line}" : "#{node.program.path}:#{node.line}"
    end

    # A text that a regular expression has shown to hold only +harmless+ characters is clean. They are spelled as for
    # String#count. A value that has passed +max_steps+ statements is not followed into or out of another method.
    def initialize(sources:, sinks:, sanitizers: [], harmless: "0-9", max_steps: nil)
      @rules = Internal::TaintRules.new(sources, sinks, sanitizers, harmless:, max_steps:)
    end

    # The flows of a scope, a program or a project: one for each pair of a source and a sink, in the order of the sinks.
    def flows(subject)
      found = case subject
              when Scope then flows_in_scope(subject)
              when Program then flows_in_program(subject)
              when Project then flows_in_project(subject)
              else raise UsageError, "flows takes a scope, a program or a project, not #{subject.inspect}"
              end
      found.map { |flow| flow_from(flow) }
    end

    private

    def flow_from(found)
      Flow.new(found.path.first, found.path.last, found.path).tap { |flow| flow.unresolved.concat(found.unresolved) }
    end

    def flows_in_scope(scope) = Internal::Native::Code.unlinked(scope.program).flows(@rules.encode([scope]), scope)

    # The program is a project of its own, which is worth making only if a source and a sink stand in it.
    def flows_in_program(program)
      rules = @rules.encode([program])
      return [] unless Internal::Native::Code.unlinked(program).may_have_flows?(rules)

      store = Internal::Store.of(Project.new([], gems: false))
      store.sync(program)
      store.solver.solution.code.flows(rules, nil)
    end

    def flows_in_project(project)
      solution = Internal::Store.of(project).solver.solution
      solution.code.flows(@rules.encode(solution.linked_programs), nil)
    end
  end
end
