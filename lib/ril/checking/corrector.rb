# frozen_string_literal: true

module RIL
  # Collects the edits of one correction. Each method takes a node, a location, or a range of the source's bytes.
  class Corrector
    attr_reader :edits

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
