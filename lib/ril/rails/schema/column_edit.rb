# frozen_string_literal: true

require_relative "../arguments"
require_relative "types"

module RIL
  module Internal
    module Rails
      class Schema
        # One statement about the columns of a table. Each operation takes the table and gives it as it is afterwards.
        class ColumnEdit
          UNKNOWN = Literals::UNKNOWN
          TIMESTAMPS = %w[created_at updated_at].freeze

          # +arguments+ are those after the name of the table.
          def initialize(call, arguments, options)
            @call = call
            @arguments = arguments
            @options = options
          end

          def add_column(table)
            named(table, @arguments.first(1)) { |result, name| define(result, name, @arguments[1]) }
          end

          # As in <tt>t.string :name, :email</tt>.
          def add_columns(table) = named(table, @arguments) { |result, name| define(result, name, @call.name) }

          def add_primary_key(table)
            type = @arguments[1] || :bigint
            named(table, @arguments.first(1)) { |result, name| define(result, name, type).keyed([name]) }
          end

          def remove_column(table) = named(table, @arguments.first(1), &:remove)

          def remove_columns(table) = named(table, @arguments, &:remove)

          def rename_column(table)
            return table.incomplete unless @arguments in [String | Symbol => from, String | Symbol => to]

            table.rename(from.to_s, to.to_s, locate(to.to_s))
          end

          # The column keeps its constraint against nulls unless the statement has another.
          def change_column(table)
            changes = { type: Types.declared(@arguments[1], @options), array: @options[:array] == true }
            changes[:null] = null? if @options.key?(:null)
            named(table, @arguments.first(1)) { |result, name| result.change(name, **changes) }
          end

          def change_column_null(table)
            named(table, @arguments.first(1)) { |result, name| result.change(name, null: @arguments[1] != false) }
          end

          def add_timestamps(table) = TIMESTAMPS.reduce(table) { |result, name| define(result, name, :datetime) }

          def remove_timestamps(table) = TIMESTAMPS.reduce(table, :remove)

          def add_reference(table)
            table = table.incomplete if @options[:polymorphic].equal?(UNKNOWN)
            named(table, @arguments) do |result, name|
              location = locate(name)
              result = define(result, "#{name}_type", :string, location) if @options[:polymorphic]
              define(result, "#{name}_id", @options.fetch(:type, :bigint), location)
            end
          end

          def remove_reference(table)
            named(table, @arguments) do |result, name|
              result = result.remove("#{name}_type") if @options[:polymorphic]
              result.remove("#{name}_id")
            end
          end

          private

          def named(table, names)
            return table.incomplete if names.empty?

            names.flatten.reduce(table) do |result, name|
              (name in String | Symbol) ? yield(result, name.to_s) : result.incomplete
            end
          end

          def define(table, name, type, location = locate(name))
            return table if @options[:if_not_exists] && table.column(name)

            is_key = type == :primary_key || @options[:primary_key] == true
            type = Types.declared(type == :virtual ? @options[:type] : type, @options)
            table = table.add(Column.new(name:, type:, null: null?, array: @options[:array] == true, location:))
            is_key ? table.keyed([name]) : table
          end

          def null? = @options[:null] != false

          # The last literal is taken, since a column may be named as its table is.
          def locate(name)
            literal = Literals.flatten(@call.arguments).reverse.find do |node|
              node.is_a?(Literal) && node.value.to_s == name
            end
            literal ? literal.location : @call.name_location
          end
        end
      end
    end
  end
end
