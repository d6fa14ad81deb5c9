# frozen_string_literal: true

require_relative "overloads"

module RIL
  module Internal
    # One place that defines a method. A parameter is a role, a name, and the methods that are called on it.
    Definition = Struct.new(:path, :line, :column, :gem, :version, :dynamic, :block, :parameters, :overloads, :states)

    # What stands behind a Contract: each definition of the method, and the ancestors of the classes that were seen.
    class Observations
      attr_reader :definitions, :hierarchy

      def initialize(definitions, hierarchy)
        @definitions = definitions
        @hierarchy = hierarchy
      end

      def overloads = definitions.map { |definition| Overloads.new(definition, hierarchy) }
    end
  end
end
