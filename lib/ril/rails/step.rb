# frozen_string_literal: true

require_relative "literals"

module RIL
  module Internal
    module Rails
      # One run of a call, with the data that its receiver and arguments have at that time.
      class Step
        UNKNOWN = Literals::UNKNOWN

        attr_reader :call, :name

        # +used+ says that other code takes the result, as it does of a condition or an argument.
        def initialize(call, variables, used:)
          @call = call
          @name = call.name
          @variables = variables
          @used = used
        end

        def used? = @used

        def on_self? = call.receiver.nil? || call.receiver.resolve.is_a?(SelfValue)

        def receiver = @variables.read(call.receiver)

        # The data of the arguments before the options.
        def positional = arguments.last.is_a?(Hash) ? arguments[0...-1] : arguments

        # The data of the options. UNKNOWN is among the keys if some are hidden.
        def options = arguments.last.is_a?(Hash) ? arguments.last : {}

        def block = call.block.is_a?(Block) ? call.block : nil

        private

        def arguments = @arguments ||= @variables.list(call.arguments)
      end
    end
  end
end
