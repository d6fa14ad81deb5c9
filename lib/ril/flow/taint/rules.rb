# frozen_string_literal: true

require_relative "../../native/taint_records"
require_relative "positions"

module RIL
  module Internal
    # The matchers of a Taint, as the extension takes them. It matches names itself. Any other matcher is asked here
    # about each node that it could stand for.
    class TaintRules
      METHOD = /\A(?<owner>(?:[[:upper:]][[:word:]:]*[#.])|#)(?<name>\S+)\z/
      CLASS = /\A[[:upper:]][[:word:]:]*\z/
      VARIABLES = [Local, InstanceVariable, ClassVariable, GlobalVariable, Constant].freeze
      STEPS = (1..(1 << 30))
      ASCII = (0..127)

      # False for a text such as "report#run" or "Report#", which can match nothing.
      def self.well_spelled?(text) = !text.match?(/[#.]/) || METHOD.match?(text.delete_prefix("::"))

      def initialize(sources, sinks, sanitizers, harmless:, max_steps:)
        check(max_steps)
        positions = sinks.is_a?(Hash) ? sinks : list(sinks).to_h { |sink| [sink, :arguments] }
        @sources, @sinks, @sanitizers = [list(sources), positions.keys, list(sanitizers)].map { |all| by_name(all) }
        @positions = positions.values.map { |position| SinkPositions.of(position) }
        @harmless = bytes_in(harmless)
        @max_steps = max_steps
      end

      # +subjects+ are scopes or programs.
      def encode(subjects)
        statements = Enumerator.new { |nodes| scopes_of(subjects).each { |scope| scope.statements.each(&nodes) } }
        Native::TaintRules.new(for_nodes(@sources, possible_sources(subjects)), for_nodes(@sinks, statements),
                               @positions, for_nodes(@sanitizers, statements), @harmless, @max_steps)
      end

      private

      def bytes_in(harmless)
        ASCII.select { |byte| byte.chr.count(harmless).positive? }
      rescue ArgumentError, TypeError
        raise UsageError, "harmless is a String such as \"0-9\", not #{harmless.inspect}"
      end

      def check(max_steps)
        return if max_steps.nil? || (max_steps.is_a?(Integer) && STEPS.cover?(max_steps))

        raise UsageError, "max_steps is a positive Integer or nil, not #{max_steps.inspect}"
      end

      def list(matchers) = matchers.is_a?(Enumerable) ? matchers.to_a : [matchers]

      def by_name(matchers)
        matchers.map do |matcher|
          case matcher
          when Symbol then Native::TaintMatcher.new(kind: :name, name: Text.utf8(matcher.name))
          when String then named_by(Text.utf8(matcher).delete_prefix("::"))
          when Node then Native::TaintMatcher.new(kind: :nodes, nodes: [matcher])
          else matcher
          end
        end
      end

      def named_by(text)
        method = METHOD.match(text)
        return Native::TaintMatcher.new(kind: :method, owner: method[:owner], name: method[:name]) if method

        Native::TaintMatcher.new(kind: CLASS.match?(text) ? :class : :name, name: text)
      end

      def for_nodes(matchers, candidates)
        matchers.map do |matcher|
          next matcher if matcher.is_a?(Native::TaintMatcher)

          Native::TaintMatcher.new(kind: :nodes, nodes: candidates.grep(matcher))
        end
      end

      def scopes_of(subjects) = subjects.flat_map { |subject| subject.is_a?(Scope) ? subject : subject.scopes }

      def possible_sources(subjects)
        Enumerator.new do |nodes|
          subjects.each do |subject|
            root = subject.is_a?(Scope) ? subject.node : subject.root
            root.descendants(Statement, Parameter, *VARIABLES).each(&nodes)
          end
        end
      end
    end
  end
end
