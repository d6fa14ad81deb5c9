# frozen_string_literal: true

require_relative "taint/tracker"

module RIL
  # Finds the values that go from a source to a sink within a scope, without passing a sanitizer.
  #
  # Each of the three is a list of matchers. A Symbol matches the calls, parameters, constants and non-local variables
  # of that name. Anything else, such as a lambda or a node class, is given the node through <tt>===</tt>.
  class Taint
    # The +path+ holds the source, the statements that pass the value on, and the sink.
    Flow = Struct.new(:source, :sink, :path) do
      def to_s = "#{sink.location}: #{path.map(&:line).chunk(&:itself).map { "line #{_1.first}" }.join(" -> ")}"
    end

    def initialize(sources:, sinks:, sanitizers: [])
      roles = { source: sources, sink: sinks, sanitizer: sanitizers }
      @matchers = roles.transform_values { _1.is_a?(Enumerable) ? _1.to_a : [_1] }
    end

    # The flows of a scope or of a whole program: one for each pair of a source and a sink.
    def flows(subject)
      return subject.scopes.flat_map { flows(_1) } if subject.is_a?(Program)

      tracker = Internal::Tracker.new(subject) { |role, node| matches?(role, node) }
      facts = tracker.solve(subject)
      sinks = subject.statements.select { facts.before(_1) && matches?(:sink, _1) }
      sinks.flat_map { |sink| tracker.paths_to(sink, facts.before(sink)).map { Flow.new(_1.first, sink, _1) } }
    end

    private

    def matches?(role, node)
      @matchers[role].any? do |matcher|
        matcher.is_a?(Symbol) ? matcher == name_of(node) : matcher === node # rubocop:disable Style/CaseEquality
      end
    end

    def name_of(node)
      case node
      in Parameter then node.variable&.name
      in Call | Constant | GlobalVariable | InstanceVariable | ClassVariable then node.name
      else nil
      end
    end
  end
end
