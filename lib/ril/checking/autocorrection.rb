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

      # The program as it is now, and its offenses after those that were corrected.
      attr_reader :program, :offenses

      # The block gives the offenses of a program.
      def initialize(program, &investigation)
        @program = program
        @investigation = investigation
        @offenses = investigation.call(program)
        @corrected = []
      end

      # Raises, and leaves the program and its offenses as they were, unless every round gives valid Ruby.
      def run
        current = program
        found = offenses
        seen = Set[current.source]
        current, found = round(current, found, seen) while found.any?(&:correctable?)
        @program = current
        @offenses = @corrected + found
        self
      end

      private

      def round(current, found, seen)
        source, applied = apply(current.source, found)
        refuse(applied, "never come to an end") unless seen.add?(source) && seen.size <= MAX_ROUNDS
        @corrected.concat(applied.map { |offense| offense.dup.extend(Corrected) })
        corrected = RIL.parse(source, path: current.path, ruby: current.ruby)
        [corrected, @investigation.call(corrected)]
      rescue SyntaxError => e
        refuse(applied, "do not parse (#{e.reason})")
      rescue EncodingError, IndexError, RangeError => e
        refuse(found.select(&:correctable?), "do not fit the file (#{e.message})")
      end

      # The source with the corrections made, and the offenses that those belong to. A correction that overlaps an
      # earlier one is left for the next round.
      def apply(source, offenses)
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
        cops = applied.map(&:cop_name).uniq.join(", ")
        raise FileError.new(program.path, "it is left as it was: the corrections of #{cops} #{reason}")
      end
    end
  end
end
