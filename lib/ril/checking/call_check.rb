# frozen_string_literal: true

module RIL
  module Internal
    # A cop that reports some of the calls that surely raise. It defines
    # <tt>message_for(name, receivers, complaint, natives)</tt>, which gives nil for the others.
    module CallCheck
      OPTIONS = {}.freeze

      def self.included(cop) = cop.define_singleton_method(:enabled_by_default?) { false }

      def on_program(program)
        Store.of(project).mistakes(program.path).each do |found, *mistake|
          message = message_for(*mistake) or next
          add_offense(Native.locate(program, found.byte_range.begin, found.byte_range.end), message:)
        end
      end
    end
  end
end
