# frozen_string_literal: true

require_relative "../unroller"
require_relative "column_edit"
require_relative "statements"
require_relative "table_edit"

module RIL
  module Internal
    module Rails
      class Schema
        # Applies the statements of db/schema.rb or of one migration to a draft.
        class Replay
          # The parameter of the block of +create_table+ or +change_table+.
          Builder = Struct.new(:table)

          # The parameter of the block of +reversible+.
          DIRECTION = Object.new.freeze

          # +methods+ are the migration's own, by name. Before Rails 5, timestamps could be null.
          def initialize(draft, methods: {}, null_timestamps: false)
            @draft = draft
            @methods = methods
            @null_timestamps = null_timestamps
            @unroller = Unroller.new { |step| follow(step) }
          end

          def run(statements)
            @unroller.run(statements)
            @draft.doubt(Literals::UNKNOWN) if @unroller.cut_short?
          end

          private

          def follow(step)
            case (receiver = step.receiver)
            when Builder then on_builder(step, receiver.table)
            when DIRECTION then enter(step) if step.name == :up
            else on_migration(step)
            end
          end

          def enter(step, *arguments) = step.block && @unroller.enter(step.block, arguments)

          def on_builder(step, table)
            operation = Statements::ON_TABLE[step.name]
            return if operation.nil? && Statements::HARMLESS.match?(step.name)

            edit_columns(step, operation || :add_columns, table, step.positional)
          end

          # The receiver does not matter, since these methods are also called on a connection.
          def on_migration(step)
            if step.on_self? && @methods.key?(step.name)
              @unroller.enter(@methods[step.name], step.positional)
            elsif TableEdit::OPERATIONS.include?(step.name)
              edit_table(step)
            elsif (operation = Statements::ON_MIGRATION[step.name])
              edit_columns(step, operation, step.positional.first, step.positional.drop(1))
            else
              other(step)
            end
          end

          def edit_table(step)
            name = TableEdit.new(@draft, step, certain: !@unroller.conditional?).public_send(step.name)
            return unless name

            @draft.doubt(name) if step.call.block.is_a?(BlockPass)
            enter(step, Builder.new(name))
            settle_key(name)
          end

          # A composite key is declared before its columns are.
          def settle_key(name)
            table = @draft[name]
            @draft.put(table.keyed(Array(table.primary_key)), certain: true) if table
          end

          def edit_columns(step, operation, name, arguments)
            options = step.options
            options = { null: @null_timestamps }.merge(options) if operation == :add_timestamps
            edit = ColumnEdit.new(step.call, arguments, options)
            return edit_any_table(edit, operation) if name.equal?(Literals::UNKNOWN)

            table = @draft[name]
            @draft.put(edit.public_send(operation, table), certain: !@unroller.conditional?) if table
          end

          # The name of the table is computed. One that the edit would leave as it is stays complete.
          def edit_any_table(edit, operation)
            @draft.tables.each do |table|
              @draft.doubt(table.name) unless table.either(edit.public_send(operation, table)).complete?
            end
          end

          def other(step)
            return enter(step) if Statements::WRAPPERS.include?(step.name)
            return enter(step, DIRECTION) if step.name == :reversible

            suspects(step).each { |name| @draft.doubt(name) }
            @unroller.perhaps { enter(step) } if step.block
          end

          # The tables that a call which is not understood may change.
          def suspects(step)
            return Statements.changed_by_sql(step.call) if step.name in :execute | :exec_query
            return [] if Statements::HARMLESS.match?(step.name)

            arguments = step.positional
            tables = arguments.grep(Builder).map(&:table)
            return tables unless step.on_self?
            return [Literals::UNKNOWN] if step.name == :revert && arguments.any?

            tables + arguments.first(1).select { |name| @draft[name] }
          end
        end
      end
    end
  end
end
