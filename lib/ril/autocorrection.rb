# frozen_string_literal: true

module RIL
  # Corrects a program again and again, since one correction may bring the next offense to light.
  class Autocorrection
    MAX_ROUNDS = 200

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
      source, applied = Corrector.apply(current.source, found)
      refuse(applied, "never come to an end") unless seen.add?(source) && seen.size <= MAX_ROUNDS
      @corrected.concat(applied.map(&:as_corrected))
      corrected = RIL.parse(source, path: current.path, ruby: current.ruby)
      [corrected, @investigation.call(corrected)]
    rescue SyntaxError => e
      refuse(applied, "do not parse (#{e.reason})")
    rescue EncodingError, IndexError, RangeError => e
      refuse(found.select(&:correctable?), "do not fit the file (#{e.message})")
    end

    def refuse(applied, reason)
      cops = applied.map(&:cop_name).uniq.join(", ")
      raise FileError.new(program.path, "it is left as it was: the corrections of #{cops} #{reason}")
    end
  end
  private_constant :Autocorrection
end
