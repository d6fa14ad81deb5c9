# frozen_string_literal: true

module RIL
  module Internal
    module Rails
      class Schema
        # What the methods of a migration do to columns.
        module Statements
          ALIASES = { add_belongs_to: :add_reference, remove_belongs_to: :remove_reference }.freeze

          # The operation of ColumnEdit for each method that takes the name of a table first.
          ON_MIGRATION = %i[
            add_column remove_column remove_columns rename_column change_column change_column_null add_timestamps
            remove_timestamps add_reference remove_reference
          ].to_h { |name| [name, name] }.merge(ALIASES).freeze

          # The same for the methods of +t+. Any other one that is not harmless is named after a type.
          ON_TABLE = {
            column: :add_column, primary_key: :add_primary_key, remove: :remove_columns, rename: :rename_column,
            change: :change_column, change_null: :change_column_null, timestamps: :add_timestamps,
            remove_timestamps: :remove_timestamps, references: :add_reference, belongs_to: :add_reference,
            remove_references: :remove_reference, remove_belongs_to: :remove_reference
          }.freeze

          # Methods that leave the names and types of columns alone.
          HARMLESS = /index|foreign_key|constraint|default|comment|_enum|trigger|sequence|\?\z|\A(?:say|columns|name)\z/

          # Methods that run their block once.
          WRAPPERS = %i[
            define safety_assured say_with_time suppress_messages transaction up_only with_lock_retries
          ].freeze

          # SQL that may change the columns of a table, and the name of that table.
          SQL_CHANGE = /\b(?:alter|drop|rename)\s+table\s+(?:if\s+exists\s+)?(?:only\s+)?(\S+)/i

          # The tables that the SQL may change. One whose name is computed is UNKNOWN.
          def self.changed_by_sql(call)
            node = call.arguments.first&.resolve
            node = node.receiver&.resolve while node.is_a?(Call)
            parts = node.is_a?(Interpolation) ? node.parts : [node]
            sql = parts.map { |part| part.is_a?(Literal) ? Text.utf8(part.value) : "?" }.join
            sql.scan(SQL_CHANGE).flatten.map { |name| name.include?("?") ? Literals::UNKNOWN : name.delete('"`;') }
          end
        end
      end
    end
  end
end
