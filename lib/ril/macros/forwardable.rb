# frozen_string_literal: true

module RIL
  module Internal
    # Forwardable's +def_delegator+ and +def_delegators+.
    class ForwardableMacro < Macro
      VARIABLE = /\A@?[[:alpha:]_][[:word:]]*\z/

      handles :def_delegator, :def_delegators, :def_instance_delegator, :def_instance_delegators

      def expand(call)
        delegate, *names = call.arguments.map(&:resolve)
        return leave_open unless names.all? { |name| name in Literal[value: Symbol | String] }

        pairs = call.name.end_with?("s") ? names.zip(names) : names.first(1).zip(names.last(1))
        pairs.each { |name, own_name| define(own_name, body: forwarding(delegate, name), at: own_name) }
      end

      private

      # Any other delegate is code, which is not read.
      def forwarding(delegate, name)
        text = delegate.value.to_s if delegate.is_a?(Literal)
        return unless text&.match?(VARIABLE)

        reparse("#{text.match?(/\A[[:lower:]_]/) ? "__send__(:#{text})" : text}.__send__(%{name}, ...)", name:)
      end
    end
  end
end
