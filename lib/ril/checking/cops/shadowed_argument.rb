# frozen_string_literal: true

module RIL
  module Cops
    # Reports a parameter that is overwritten on every path before it is read.
    #
    # Whatever the caller passes is lost. A bare `super` and `binding` count as reads. Names that start with `_` are
    # left alone.
    #
    #     def greet(name)
    #       name = "stranger" # offense
    #       "Hello, #{name}"
    #     end
    class ShadowedArgument < Cop
      include Internal::NativeCheck

      MSG = "The argument `%<name>s` is overwritten before it is read."

      private

      def message_for(local, _cause) = format(MSG, name: local.name)
    end
  end
end
