# frozen_string_literal: true

module RIL
  module Internal
    # The records that cross to and from the extension, of programs and their flow.
    module Native
      # +chosen+ tells whether the user chose it.
      RubyVersion = Struct.new(:major, :minor, :chosen)

      # A file for a Batch to lower.
      SourceFile = Struct.new(:path, :version)

      # The paths below a folder, and an error for each folder that could not be read.
      Listing = Struct.new(:files, :errors)

      # A kind of node, as the IR declares it.
      NodeKind = Struct.new(:name, :node_class, :doc, :fields)

      NodeField = Struct.new(:name, :rbs)

      # A node that breaks a rule of the IR.
      Violation = Struct.new(:node, :rule)

      # +statement+ is the one that starts on the line, if any does.
      PrintedLine = Struct.new(:statement, :text)

      # What a native check has found. +cause+ is another node that explains it, and +edits+ correct it.
      Finding = Struct.new(:location, :node, :cause, :edits)

      TextEdit = Struct.new(:first_byte, :end_byte, :text)

      # A control-flow graph. Its edges name the vertices by their numbers.
      Graph = Struct.new(:vertices, :edges)

      Vertex = Struct.new(:number, :subject, :reachable)

      Edge = Struct.new(:from, :to, :label)

      # By the index of a statement: the names of each block's own locals, and those of them that a statement mentions.
      BlockNames = Struct.new(:owned, :mentioned)

      # A GenKill problem whose items are numbers. +generated+ and +killed+ have a list for each statement.
      # +block_items+ has the items that are about each block's own locals, by the index of the block.
      BitProblem = Struct.new(:backward, :intersection, :boundary, :generated, :killed, :unusual_runs, :block_items)

      # The facts of a problem that is stated in Ruby. It answers as BitFacts does.
      SolvedFacts = Struct.new(:all_before, :all_after, :at_entry, :at_exit, :at_raised) do
        def before(index) = all_before[index]

        def after(index) = all_after[index]
      end
    end
  end
end
