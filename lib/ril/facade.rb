# frozen_string_literal: true

module RIL
  module Internal
    # A public class whose work is done by an internal object, which it keeps in +@backing+.
    #
    # The reader is protected, so users cannot call it. Ruby lets any object that includes this module do so.
    module Facade
      def self.backing_of(facade) = Reader.new.read(facade)

      # It includes the module in order to be let in.
      class Reader
        include Facade

        def read(facade) = facade.backing
      end
      private_constant :Reader

      protected

      attr_reader :backing
    end
  end
end
