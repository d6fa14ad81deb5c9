# frozen_string_literal: true

module RIL
  module Cops
    # Reports a value that is stored in a local variable and that no path reads.
    #
    # Such a store is a leftover, or a misspelt name, or a sign that the wrong variable is read later. The cop follows
    # branches, loops, `rescue`, `retry`, blocks, `binding` and `eval`. It leaves parameters alone, and names that start
    # with `_`.
    #
    #     def fare(zones)
    #       price = 1 # offense
    #       price = zones * 4
    #       price
    #     end
    class DeadStore < Cop
      MSG = "The value stored in `%<name>s` is never read."

      def self.native_check = "DeadStore"

      def on_program(program)
        Native.findings(program, self.class.native_check).each do |location, local|
          add_offense(location, message: format(MSG, name: local.name))
        end
      end
    end
  end
end
