# frozen_string_literal: true

module RIL
  module Internal
    # The records that describe a rewrite. In a hole, a node, +nil+, +true+ and +false+ stand for themselves.
    module Native
      # Each replacement is a node or a CodeHole.
      NodeEdit = Struct.new(:node, :replacements)

      # In +text+, <tt>__ril_hole_n</tt> stands for the nth hole. +shown+ is the code as the user wrote it.
      CodeHole = Struct.new(:text, :shown, :holes)

      # Statements, one after another.
      SequenceHole = Struct.new(:holes)

      ArrayHole = Struct.new(:holes)

      HashHole = Struct.new(:key_holes, :value_holes)

      IntegerHole = Struct.new(:spelling)

      FloatHole = Struct.new(:spelling)

      # A String or a Symbol.
      TextHole = Struct.new(:text, :symbol, :utf8)
    end
  end
end
