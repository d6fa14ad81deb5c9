# frozen_string_literal: true

module RIL
  # Collects the edits of one correction. Each method takes a node, a location, or a range of the source's bytes.
  class Corrector
    attr_reader :edits

    # The source with the corrections made, and the offenses that those belong to. A correction that overlaps an earlier
    # one is left for the next round.
    def self.apply(source, offenses)
      taken = []
      applied = offenses.select do |offense|
        clashes = offense.edits.any? { |range,| taken.any? { |other,| touch?(range, other) } }
        offense.correctable? && !clashes && taken.concat(offense.edits)
      end
      [edit(source, taken), applied]
    end

    def self.touch?(first, second)
      first.begin == second.begin || (first.begin < second.end && second.begin < first.end)
    end

    def self.edit(source, edits)
      line_end = source.b[/\r?\n/n] || "\n"
      ordered = edits.each_with_index.sort_by { |(range, _), index| [range.begin, range.end, index] }.map(&:first)
      ordered.reverse.each_with_object(source.b) do |(range, text), bytes|
        encoded = text.encoding == Encoding::BINARY ? text : text.encode(source.encoding)
        bytes[range] = encoded.b.gsub(/\r?\n/n, line_end)
      end.force_encoding(source.encoding)
    end
    private_class_method :touch?, :edit

    def initialize
      @edits = []
    end

    def replace(subject, text)
      range = bytes_of(subject)
      overlaps = @edits.any? { |other,| range.begin < other.end && other.begin < range.end }
      raise UsageError, "two edits of one correction overlap" if overlaps

      @edits << [range, text.to_s]
      self
    end

    def remove(subject) = replace(subject, "")

    def insert_before(subject, text) = bytes_of(subject).begin.then { replace(_1..._1, text) }

    def insert_after(subject, text) = bytes_of(subject).end.then { replace(_1..._1, text) }

    def wrap(subject, before, after) = insert_before(subject, before).insert_after(subject, after)

    private

    def bytes_of(subject)
      case subject
      when Node then subject.location.byte_range
      when Location then subject.byte_range
      when Range then subject.exclude_end? ? subject : subject.begin...(subject.end + 1)
      else raise UsageError, "a corrector takes a node, a location or a range, not #{subject.inspect}"
      end
    end
  end
end
