# frozen_string_literal: true

module RIL
  module Cops
    # Reports `&.` or `nil?` on a local that is proved not to be `nil`.
    #
    # The check tells the reader that `nil` is possible when it is not. Often it comes too late: an earlier call on the
    # same variable would already have raised.
    #
    # A class may override `nil?`, so that is reported only on a value that is known to be of a core class. In a file
    # that Sorbet checks, the cop leaves the checks that Sorbet needs: those that it cannot prove itself.
    #
    #     def initial(name)
    #       return "?" if name.empty?
    #
    #       name&.chr # offense
    #     end
    class RedundantNilCheck < Cop
      include Internal::NativeCheck

      MSG = "`%<name>s` cannot be nil here, so `%<check>s` is redundant."

      private

      def message_for(local, check) = format(MSG, name: local.name, check: check.is_a?(Call) ? "nil?" : "&.")
    end
  end
end
