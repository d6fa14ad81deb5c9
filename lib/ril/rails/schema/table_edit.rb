# frozen_string_literal: true

require_relative "../inflector"
require_relative "draft"
require_relative "types"

module RIL
  module Internal
    module Rails
      class Schema
        # One statement that creates, renames or drops a table. An operation that a block may go on with gives the
        # table's name.
        class TableEdit
          UNKNOWN = Literals::UNKNOWN
          OPERATIONS = %i[create_table create_join_table change_table rename_table drop_table drop_join_table].freeze

          def initialize(draft, step, certain:)
            @draft = draft
            @names = step.positional.map { |name| (name in String | Symbol) ? name.to_s : UNKNOWN }
            @options = step.options
            @location = step.call.name_location
            @certain = certain
          end

          def create_table
            return unless @names.first in String => name
            return if @options[:if_not_exists] && @draft[name]

            table = with_key(Table.new(name))
            table = table.incomplete if hides_columns?
            @draft.put(table, certain: @certain)
            name
          end

          def create_join_table
            return unless (name = join_table_name)

            options = @options[:column_options].is_a?(Hash) ? @options[:column_options] : {}
            type = Types.declared(options.fetch(:type, :bigint), options)
            inflector = Inflector.new
            null = options[:null] == true
            columns = @names.map { |side| column("#{inflector.singularize(side)}_id", type, null:) }
            @draft.put(columns.reduce(Table.new(name), :add), certain: @certain)
            name
          end

          def change_table = @names.first

          def rename_table
            from, to = @names
            table = @draft[from]
            @draft.drop(from, certain: @certain)
            @draft.put(table.named(to), certain: @certain) if table && to.is_a?(String)
            nil
          end

          # The block of a drop only says how to undo it.
          def drop_table
            @names.each { |name| @draft.drop(name, certain: @certain) }
            nil
          end

          def drop_join_table
            @draft.drop(join_table_name, certain: @certain)
            nil
          end

          private

          def hides_columns?
            computed_key = [@options[:primary_key]].flatten.include?(UNKNOWN)
            computed_key || @options.key?(:as) || @options.key?(UNKNOWN) || @names.size > 1
          end

          def with_key(table)
            id = @options.fetch(:id, true)
            key = @options[:primary_key] || "id"
            return table.keyed(key.grep(String) + key.grep(Symbol).map(&:to_s)) if key.is_a?(Array)
            return table unless id && (key in String | Symbol)

            table.add(column(key.to_s, key_type(id), null: false)).keyed([key.to_s])
          end

          def key_type(id)
            return Types.declared(id.fetch(:type, :bigint), id) if id.is_a?(Hash)

            id == true ? :integer : Types.declared(id, @options)
          end

          def column(name, type, null:) = Column.new(name:, type:, null:, array: false, location: @location)

          # A prefix that both names have is spelled once: "shop_carts" and "shop_items" give "shop_carts_items".
          def join_table_name
            return unless @names in [String, String]
            return @options[:table_name].to_s if @options[:table_name] in String | Symbol

            first, second = @names.sort.map { |name| name.split(/(?<=_)/) }
            shared = first[0...-1].zip(second[0...-1]).take_while { |ours, theirs| ours == theirs }.size
            "#{first.join}_#{second.drop(shared).join}"
          end
        end
      end
    end
  end
end
