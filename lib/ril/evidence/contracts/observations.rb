# frozen_string_literal: true

require_relative "overloads"

module RIL
  module Internal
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
