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

        # Those that its +on_scope+ is given.
        def scopes_for(cop, program)
          names = call_names(cop)
          names ? Native.scopes_calling(program, names) : program.scopes
        end

        # Those that its handlers of nodes are given.
        def nodes_for(cop, program)
          kinds = kinds_of(cop)
          return [] if kinds.zero?

          names = call_names(cop)
          names ? Native.nodes_calling(program, kinds, names) : Native.descendants(program.root, kinds, false)
        end

        # Users had cops of these names before they were built in.
        def gives_way?(cop) = cop.name.start_with?("RIL::Cops::") && on_project?(cop) && !cop.enabled_by_default?

        def on_project?(cop) = cop.method_defined?(:on_project)

        # The cop has a new method.
        def forget(cop) = @kinds[cop] = nil

        private

        # The mask of the node kinds that the cop has a handler for.
        def kinds_of(cop) = @kinds[cop] ||= Native.mask(BY_KIND.select { |_, name| cop.method_defined?(name) }.keys)

        # Nil if the cop cares about all calls.
        def call_names(cop)
          names = cop::RESTRICT_ON_CALL
          return if names.nil?
          return names.map(&:name) if names.is_a?(Enumerable) && names.all?(Symbol)

          raise UsageError, "RESTRICT_ON_CALL is a list of Symbols, such as %i[open], not #{names.inspect}"
        end
      end
    end
  end
end
