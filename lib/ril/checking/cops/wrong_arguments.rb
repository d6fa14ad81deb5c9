# frozen_string_literal: true

module RIL
  module Cops
    # Reports a call with too few or too many arguments, or with missing or unknown keywords. It is off by default,
    # since it loads the project.
    #
    # Such a call raises `ArgumentError`. The cop speaks only when it knows the receiver as fully as UndefinedMethod
    # does, and every definition that may run refuses the arguments. It checks the methods of the project, not Ruby's.
    #
    #     def pour(cups, hot: true) = [cups, hot]
    #     pour(2, warm: true) # offense
    class WrongArguments < Cop
      include Internal::CallCheck

      MSG = "Wrong arguments for `%<name>s` of %<receivers>s (%<complaint>s)."

      private

      def message_for(mistake)
        complaint = mistake.complaint or return
        format(MSG, name: mistake.name, receivers: mistake.receivers.join(" | "), complaint:)
      end
    end
  end
end
