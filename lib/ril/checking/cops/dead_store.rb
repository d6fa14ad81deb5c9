# frozen_string_literal: true

module RIL
  module Cops
    # Reports a value that is stored in a local variable and that no path reads.
    #
    # Such a store is a leftover, or a misspelt name, or a sign that the wrong variable is read later. The cop follows
    # branches, loops, `rescue`, `retry`, blocks, `binding` and `eval`. It leaves alone the arguments in parameters,
    # names that start with `_`, and stores that have another purpose: to declare a variable for a block, to declare its
    # type (`T.let` or a `#:` comment), or to let go with `nil` of what a closure would hold.
    #
    # `-a` removes the store and keeps the effects and the value of its right side. One of several targets gets a
    # leading `_`. There is no correction where that would leave a value that nothing uses, an empty body, a comment
    # without its subject or lines out of place, or where the value alone could parse otherwise.
    #
    #     def fare(zones)
    #       price = 1 # offense
    #       price = zones * 4
    #       price
    #     end
    class DeadStore < Cop
      include Internal::NativeCheck

      MSG = "The value stored in `%<name>s` is never read."

      private

      def message_for(local, _cause) = format(MSG, name: local.name)
    end
  end
end
