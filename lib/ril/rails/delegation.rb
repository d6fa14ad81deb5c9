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
          return insert(reparse("def method_missing(*) = super")) if call.name == :delegate_missing_to

          @arguments = Arguments.new(call)
          target = @arguments.options[:to]
          return leave_open unless target && @arguments.complete? && @arguments.option(:prefix) != Arguments::UNKNOWN

          refer(target) if (target in Literal(value: Symbol)) && target.value.match?(/\A[[:lower:]_]/)
          @arguments.names.each { |named| define_delegator(named, target) }
        end

        private

        def define_delegator(named, target)
          prefix = @arguments.option(:prefix)
          prefix = Arguments.data(target) if prefix == true
          dot = @arguments.option(:allow_nil) ? "&." : "."
          body = receiver(target)&.then { |code| reparse("%{code}#{dot}__send__(%{named}, ...)", code:, named:) }
          define([*(prefix || nil), named.value].join("_"), body:, private: @arguments.option(:private) == true, at: named)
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
