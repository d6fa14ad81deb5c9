# frozen_string_literal: true

module RIL
  module Internal
    # Copies of offenses, with one thing changed.
    module Offenses
      class << self
        # The same file may have another path in a project than in a report.
        def under_path(offense, path)
          place = offense.location
          return offense if place.path == path

          start = [place.line, place.column]
          copy(offense, location: Location.new(path, start, [place.end_line, place.end_column], place.length,
                                               place.byte_range))
        end

        def without_correction(offense) = copy(offense, edits: [])

        private

        def copy(offense, **changes)
          fields = %i[cop_name message severity location source_line edits path].to_h { [_1, offense.public_send(_1)] }
          Offense.new(**fields, **changes)
        end
      end
    end
  end
end
