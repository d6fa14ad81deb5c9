# frozen_string_literal: true

module RIL
  module Internal
    # Reads where a sink takes its value.
    module SinkPositions
      MAX_INDEX = 1 << 16
      INDEXES = (0..MAX_INDEX)

      class << self
        # A list of Native::SinkPosition.
        def of(position, text_only: false)
          case position
          in Array then position.flat_map { |one| of(one, text_only:) }
          in { text: inner, **nil } then of(inner, text_only: true)
          else [Native::SinkPosition.new(**members_of(position), text_only:)]
          end
        end

        private

        def members_of(position)
          case position
          in :arguments | :receiver then { kind: position }
          in Symbol then { kind: :keyword, name: Text.utf8(position.name) }
          in Integer if INDEXES.cover?(position) then { kind: :positional, from: position, to: position }
          in Range if indexes?(position)
            { kind: :positional, from: position.begin, to: position.end && position.max }
          else
            raise UsageError, "a sink takes its value at an index, a range such as 1.., a keyword, :receiver or " \
                              ":arguments, not at #{position.inspect}"
          end
        end

        def indexes?(range)
          [range.begin, range.end || 0].all? { |index| index.is_a?(Integer) && INDEXES.cover?(index) } && range.any?
        end
      end
    end
  end
end
