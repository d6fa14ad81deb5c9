# frozen_string_literal: true

require_relative "table"

module RIL
  module Internal
    module Rails
      class Schema
        # The tables while statements are replayed. A change that may not happen leaves what holds either way.
        class Draft
          def initialize
            @tables = {}
          end

          def tables = @tables.values

          def [](name) = (name in String | Symbol) ? @tables[name.to_s.delete_prefix(DEFAULT_NAMESPACE)] : nil

          def put(table, certain:)
            old = @tables[table.name]
            table = old ? old.either(table) : table.incomplete unless certain
            @tables[table.name] = table
          end

          def drop(name, certain:)
            table = self[name]
            table && certain ? @tables.delete(table.name) : doubt(name)
          end

          # Marks the table as not complete. A name that is computed may be that of any table.
          def doubt(name)
            return @tables.transform_values!(&:incomplete) unless name in String | Symbol

            table = self[name]
            @tables[table.name] = table.incomplete if table
          end
        end
      end
    end
  end
end
