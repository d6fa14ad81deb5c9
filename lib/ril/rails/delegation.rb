# frozen_string_literal: true

require_relative "rails_macro"

module RIL
  module Internal
    module Rails
      # ActiveSupport's +delegate+ and +delegate_missing_to+.
      class Delegation < RailsMacro
        NAME = /\A(?:@@?|::)?[[:alpha:]_][[:word:]]*(?:::[[:upper:]][[:word:]]*)*[?!]?\z/

        handles :delegate, :delegate_missing_to

        def expand(call)
          @arguments = Arguments.new(call)
          return delegate_missing if call.name == :delegate_missing_to

          target = @arguments.options[:to]
          return leave_open unless target && @arguments.complete? && @arguments.option(:prefix) != Arguments::UNKNOWN

          refer_to_target(target)
          @arguments.names.each { |named| define_delegator(named, target) }
        end

        private

        def delegate_missing
          refer_to_target(@arguments.positional.first)
          insert(reparse("def method_missing(*) = super"))
        end

        def refer_to_target(target)
          refer(target) if (target in Literal(value: Symbol)) && target.value.match?(/\A[[:lower:]_]/)
        end

        def define_delegator(named, target)
          prefix = @arguments.option(:prefix)
          prefix = Arguments.data(target) if prefix == true
          dot = @arguments.option(:allow_nil) ? "&." : "."
          body = receiver(target)&.then { |code| reparse("%{code}#{dot}__send__(%{named}, ...)", code:, named:) }
          name = prefix ? "#{prefix}_#{named.value}" : named.value
          define(name, body:, private: @arguments.option(:private) == true, at: named)
        end

        # Nil for code that is not read.
        def receiver(target)
          return target if target.is_a?(Constant)

          text = Arguments.data(target)
          return unless (text in Symbol | String) && NAME.match?(text)

          text.match?(/\A[[:lower:]_]/) ? reparse("__send__(%{name})", name: text.to_sym) : reparse(text.to_s)
        end
      end
    end
  end
end
