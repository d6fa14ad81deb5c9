# frozen_string_literal: true

require_relative "../ir/handler_check"

module RIL
  module Internal
    # The methods of a cop that ril calls.
    module CopHandlers
      BY_KIND = Native::NODE_CLASSES.to_h { |kind| [kind, :"on_#{kind.type}"] }.compare_by_identity.freeze
      # The handlers that are given no node. A method that is in neither list gets a warning.
      OTHERS = %i[on_project on_program on_scope].freeze

      @kinds = ObjectSpace::WeakMap.new

      class << self
        # Warns about the methods that look like handlers and are none.
        def check(cop)
          @check ||= HandlerCheck.new(Cop, "on", BY_KIND.values + OTHERS, calls_private: false)
          @check.run(cop)
        end

        # The mask of the node kinds that the cop has a handler for.
        def kinds_of(cop) = @kinds[cop] ||= Native.mask(BY_KIND.select { |_, name| cop.method_defined?(name) }.keys)

        def on_project?(cop) = cop.method_defined?(:on_project)

        # The cop has a new method.
        def forget(cop) = @kinds[cop] = nil
      end
    end
  end
end
