# frozen_string_literal: true

module RIL
  module Cops
    # Reports a call with too few or too many arguments, or with missing or unknown keywords. It is off by default,
    # since it loads the project.
    #
    # Such a call raises `ArgumentError`. The cop speaks only when it knows every class that the receiver may have, and
    # every definition that may run refuses the arguments. It checks the methods of the project and of its libraries,
    # and those of Ruby's core that take a fixed number of arguments.
    #
    #     def pour(cups, hot: true) = [cups, hot]
    #     pour(2, warm: true) # offense
    class WrongArguments < Cop
      include Internal::CallCheck

      MSG = "Wrong arguments for `%<name>s` of %<receivers>s (%<complaint>s)."

      private

      def message_for(mistake)
        complaint = mistake.complaint or return
        return if mistake.by_signature && !refused_by_ruby?(mistake)

        format(MSG, name: mistake.name, receivers: mistake.receivers.join(" | "), complaint:)
      end

      def refused_by_ruby?(mistake)
        Internal::CoreMethods.refuses?(mistake.core_ancestors, mistake.name, Integer(mistake.complaint[/\d+/]))
      end
    end
  end
end
