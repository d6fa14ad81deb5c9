# frozen_string_literal: true

require_relative "../../spec/support/internal"
require "ril/rails/schema"

module Fuzz
  # Any bytes, read as structure.sql and, if they parse, as schema.rb and as a migration, give tables that can be looked
  # up, with columns that lie in the file.
  class Schema
    READER = Internal::Rails::Schema

    def samples = Dir["#{__dir__}/../seeds/*.{rb,sql}"]

    def read(bytes)
      schemas = [READER.from_sql("structure.sql", bytes), *from_ruby(bytes)]
      schemas.each { |schema| schema.tables.each { check(schema, _1, bytes) } }
    end

    private

    def from_ruby(bytes)
      program = RIL.parse(bytes.dup.force_encoding("UTF-8"), path: "1_schema.rb", ruby: "3.4")
      [READER.from_ruby(program), READER.from_migrations([program])]
    rescue RIL::SyntaxError, RIL::LimitError
      []
    end

    def check(schema, table, bytes)
      schema.table(table.name)
      table.columns.each do |column|
        raise "a column is not found by its name" unless table.column(column.name) == column
        raise "a column has no type" unless column.type.is_a?(Symbol)
        raise "a column starts outside the file" unless column.location.byte_range.begin <= bytes.size
      end
    end
  end
end
