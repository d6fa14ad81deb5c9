# frozen_string_literal: true

module RIL
  module Cops
    # Reports a value that is stored in a local variable and that no path reads.
    #
    # Such a store is a leftover, or a misspelt name, or a sign that the wrong variable is read later. The cop follows
    # branches, loops, `rescue`, `retry`, blocks, `binding` and `eval`. It leaves the arguments in parameters alone, and
    # names that start with `_`.
    #
    # `-a` removes the store and keeps the effects and the value of its right side. One of several targets gets a
    # leading `_`. A store stays where the variable would lose its declaration, or where its value alone could parse
    # otherwise.
    #
    #     def fare(zones)
    #       price = 1 # offense
    #       price = zones * 4
    #       price
    #     end
    class DeadStore < Cop
      include NativeCheck

      MSG = "The value stored in `%<name>s` is never read."

      private

      def message_for(local, _cause) = format(MSG, name: local.name)
    end
  end
end
