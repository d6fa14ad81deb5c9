# frozen_string_literal: true

require_relative "schema/migration"
require_relative "schema/replay"
require_relative "schema/sql_dump"

module RIL
  module Internal
    module Rails
      # The tables of an application's database, as the files in db/ describe them.
      class Schema
        DEFAULT_NAMESPACE = "public."

        class << self
          # Reads db/schema.rb.
          def from_ruby(program)
            draft = Draft.new
            Replay.new(draft).run(program.root.body)
            new(draft.tables)
          end

          # Reads db/structure.sql, as PostgreSQL, MySQL or SQLite dumps it.
          def from_sql(path, text) = new(SqlDump.new(path, text).tables)

          # Replays migrations in the order of the versions that their files are named by.
          def from_migrations(programs)
            draft = Draft.new
            ordered = programs.sort_by.with_index { |program, index| [File.basename(program.path).b.to_i, index] }
            ordered.each { |program| Migration.find(program)&.replay(draft) }
            new(draft.tables)
          end
        end

        def initialize(tables)
          @tables = tables.to_h { |table| [table.name, table] }
          @by_last_name = tables.group_by { |table| table.name.rpartition(".").last }
        end

        def tables = @tables.values

        # The table, or nil if it is not known. A name without a namespace also finds the only table that has it in
        # another one, which may be on the search path.
        def table(name)
          name = Text.utf8(name).delete_prefix(DEFAULT_NAMESPACE)
          namesakes = @by_last_name.fetch(name, [])
          @tables[name] || (namesakes.first if namesakes.one?)
        end
      end
    end
  end
end
