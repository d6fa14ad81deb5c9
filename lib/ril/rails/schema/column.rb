# frozen_string_literal: true

module RIL
  module Internal
    module Rails
      class Schema
        # +type+ is that of the elements if the column holds arrays. +location+ is where its name is spelled.
        Column = Struct.new(:name, :type, :null, :array, :location, keyword_init: true) do
          def null? = null

          def array? = array

          def with(**changes) = Column.new(**to_h, **changes)

          # What holds if the column is either this one or the other.
          def either(other) = with(type: type == other.type ? type : :unknown, null: null? || other.null?)
        end
      end
    end
  end
end
