# frozen_string_literal: true

require_relative "column"

module RIL
  module Internal
    module Rails
      class Schema
        # A table never changes. Each edit gives a new one.
        class Table
          # +primary_key+ is a name, several names or nil.
          attr_reader :name, :primary_key

          def initialize(name, columns = {}, primary_key = nil, complete: true)
            @name = name.delete_prefix(DEFAULT_NAMESPACE)
            @columns = columns
            @primary_key = primary_key
            @complete = complete
          end

          def columns = @columns.values

          def column(name) = @columns[name]

          # If not, the table may have other columns than these, or lack some of them.
          def complete? = @complete

          def incomplete = copy(complete: false)

          def named(name) = copy(name:)

          def add(column) = copy(columns: @columns.merge(column.name => column))

          def remove(name) = copy(columns: @columns.except(name), key: key_names.include?(name) ? nil : primary_key)

          def change(name, **changes) = column(name) ? add(column(name).with(**changes)) : self

          def rename(from, to, location)
            return self unless column(from)

            keys = key_names.map { |name| name == from ? to : name }
            remove(from).add(column(from).with(name: to, location:)).keyed(keys)
          end

          # The columns of a primary key hold no nulls.
          def keyed(names)
            key = names.size > 1 ? names : names.first
            names.reduce(copy(key:)) { |table, name| table.change(name, null: false) }
          end

          # What holds if the table is either this one or the other.
          def either(other)
            return self if columns == other.columns && primary_key == other.primary_key && other.complete?

            other.columns.reduce(incomplete) do |table, theirs|
              ours = column(theirs.name) || theirs
              table.add(ours.either(theirs))
            end
          end

          private

          def key_names = Array(primary_key)

          def copy(name: @name, columns: @columns, key: @primary_key, complete: @complete)
            Table.new(name, columns, key, complete:)
          end
        end
      end
    end
  end
end
