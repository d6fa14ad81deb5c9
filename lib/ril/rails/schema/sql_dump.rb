# frozen_string_literal: true

require_relative "sql_definition"
require_relative "sql_places"
require_relative "sql_scanner"
require_relative "table"

module RIL
  module Internal
    module Rails
      class Schema
        # Reads the tables of db/structure.sql. Views, and tables that take their columns from others, are left out.
        class SqlDump
          MYSQL = %r{^/\*!\d|\)\s?ENGINE\s?=}n
          BEFORE_NAME = %w[if not exists only].freeze

          def initialize(path, text)
            bytes = text.b
            @mysql = MYSQL.match?(bytes)
            @places = SqlPlaces.new(path, bytes)
            @tables = {}
            @types = {}
            SqlScanner.new(bytes, mysql: @mysql).each_statement { |tokens| read(tokens) }
          end

          def tables = @tables.values

          private

          def read(tokens)
            verb = tokens.shift.word
            tokens.shift if tokens.first&.word in "unlogged" | "foreign"
            kind = tokens.shift&.word
            name = take_name(tokens)
            return unless name

            case [verb, kind]
            when %w[create table] then create_table(name, tokens)
            when %w[alter table] then alter_table(name, tokens)
            else create_type(name, tokens)
            end
          end

          def take_name(tokens)
            tokens.shift while BEFORE_NAME.include?(tokens.first&.word)
            parts = tokens.shift(tokens[1]&.word == "." ? 3 : 1)
            parts.map(&:name).join.delete_prefix(DEFAULT_NAMESPACE) unless parts.empty?
          end

          def create_table(name, tokens)
            return unless tokens.first&.word == "("

            body = tokens.drop(1).take_while { |token| token.depth.positive? }
            rest = tokens.drop(body.size + 1).map(&:word)
            return if rest.include?("inherits")

            definitions = split(body, 1).map { |entry| SqlDefinition.new(entry, mysql: @mysql) }
            @tables[name] = table(name, definitions, closed: rest.any?)
          end

          def table(name, definitions, closed:)
            columns = definitions.select(&:column?).to_h { |entry| [entry.name_token.name, column(entry)] }
            complete = closed && definitions.none?(&:copies_table?)
            Table.new(name, columns, complete:).keyed(definitions.flat_map(&:key))
          end

          def column(definition)
            Column.new(name: definition.name_token.name, type: definition.type(@types), null: definition.null?,
                       array: definition.array?, location: @places.locate(definition.name_token))
          end

          def alter_table(name, tokens)
            split(tokens, 0).each do |action|
              next unless @tables.key?(name)

              case action.map(&:word)
              in ["add", _, *] then add(name, action.drop(1))
              in ["drop" | "rename" | "change" | "modify", *] then @tables[name] = @tables[name].incomplete
              else next
              end
            end
          end

          def add(name, tokens)
            tokens.shift if tokens.first.word == "column" && tokens.size > 1
            definition = SqlDefinition.new(tokens, mysql: @mysql)
            @tables[name] = @tables[name].add(column(definition)) if definition.column?
            @tables[name] = @tables[name].keyed(definition.key) if definition.key.any?
          end

          # A domain reads as a column does, with AS in the place of the name.
          def create_type(name, tokens)
            return unless tokens.first&.word == "as"

            type = tokens[1]&.word == "enum" ? :enum : SqlDefinition.new(tokens, mysql: @mysql).type(@types)
            @types[name.rpartition(".").last.downcase] = type
          end

          def split(tokens, depth)
            tokens.chunk { |token| token.word == "," && token.depth == depth ? :_separator : :entry }.map(&:last)
          end
        end
      end
    end
  end
end
