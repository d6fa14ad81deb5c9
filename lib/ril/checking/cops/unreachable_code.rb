# frozen_string_literal: true

module RIL
  module Cops
    # Reports the first statement of each run of statements that no path reaches.
    #
    # Code after `return`, after a conditional whose branches all leave, or after an endless loop was meant to run and
    # never does. `raise`, `fail`, `throw`, `exit` and `abort` leave too, unless the file defines a method of that name.
    #
    #     def lane(speed)
    #       if speed < 60 then return :slow else return :fast end
    #       log(speed) # offense
    #     end
    class UnreachableCode < Cop
      include Internal::NativeCheck

      MSG = "No path reaches this code."

      private

      def message_for(_statement, _cause) = MSG
    end
  end
end
