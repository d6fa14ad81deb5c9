# frozen_string_literal: true

require_relative "core_methods"

module RIL
  module Internal
    # A cop that reports some of the calls that surely raise. It defines <tt>message_for(mistake)</tt>, which gives
    # nil for the others.
    module CallCheck
      OPTIONS = {}.freeze

      def self.included(cop) = cop.define_singleton_method(:enabled_by_default?) { false }

      def on_program(program)
        store = Store.of(project)
        store.solver.mistakes(store.key(program.path)).each do |mistake|
          message = message_for(mistake) or next
          bytes = mistake.location.byte_range
          add_offense(Native.locate(program, bytes.begin, bytes.end), message:)
        end
      end
    end
  end
end
