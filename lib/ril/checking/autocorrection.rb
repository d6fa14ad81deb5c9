# frozen_string_literal: true

module RIL
  module Internal
    # Corrects a program again and again, since one correction may bring the next offense to light.
    class Autocorrection
      MAX_ROUNDS = 200

      # Marks an offense whose correction has been made.
      module Corrected
        def corrected? = true
      end

      # The program as it was at first, and as it is now.
      attr_reader :original, :program
      # The offenses of the current program that the block does not give.
      attr_writer :project_offenses

      # The block gives the offenses of a program.
      def initialize(program, &investigation)
        @original = @program = program
        @investigation = investigation
        @corrected = []
        @seen = Set[]
        investigate
      end

      # Those that were corrected, and then those of the current program.
      def offenses = @corrected + found

      def original_offenses = @original_offenses || found

      def correctable? = !@is_refused && found.any?(&:correctable?)

      # All rounds. Raises, and leaves the program and its offenses as they were, unless each gives valid Ruby.
      def run
        while correctable?
          apply
          investigate
        end
        self
      end

      # The first half of a round: it makes the corrections, and raises as +run+ does.
      def apply
        @original_offenses ||= found
        source, applied = correct(program.source, found)
        refuse(applied, "never come to an end") if repeats?(source)
        @program = RIL.parse(source, path: program.path, ruby: program.ruby)
        note_corrected(applied)
      rescue SyntaxError => e
        refuse(applied, "do not parse (#{e.reason})")
      rescue EncodingError, IndexError, RangeError => e
        refuse(found.select(&:correctable?), "do not fit the file (#{e.message})")
      end

      # The second half.
      def investigate
        @file_offenses = @investigation.call(program)
        @project_offenses = []
      end

      private

      def found = @file_offenses + @project_offenses

      def note_corrected(applied) = @corrected.concat(applied.map { |offense| offense.dup.extend(Corrected) })

      def repeats?(source) = @seen.add(program.source).include?(source) || @seen.size >= MAX_ROUNDS

      # The source with the corrections made, and the offenses that those belong to. A correction that overlaps an
      # earlier one is left for the next round.
      def correct(source, offenses)
        taken = []
        applied = offenses.select do |offense|
          clashes = offense.edits.any? { |range,| taken.any? { |other,| touch?(range, other) } }
          offense.correctable? && !clashes && taken.concat(offense.edits)
        end
        [edit(source, taken), applied]
      end

      def touch?(first, second)
        first.begin == second.begin || (first.begin < second.end && second.begin < first.end)
      end

      def edit(source, edits)
        line_end = source.b[/\r?\n/n] || "\n"
        ordered = edits.each_with_index.sort_by { |(range, _), index| [range.begin, range.end, index] }.map(&:first)
        ordered.reverse.each_with_object(source.b) do |(range, text), bytes|
          encoded = text.encoding == Encoding::BINARY ? text : text.encode(source.encoding)
          bytes[range] = encoded.b.gsub(/\r?\n/n, line_end)
        end.force_encoding(source.encoding)
      end

      def refuse(applied, reason)
        @is_refused = true
        @program = original
        @corrected = []
        @file_offenses = original_offenses
        @project_offenses = []
        cops = applied.map(&:cop_name).uniq.join(", ")
        raise FileError.new(program.path, "it is left as it was: the corrections of #{cops} #{reason}")
      end
    end
  end
end
