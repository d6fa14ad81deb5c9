# frozen_string_literal: true

require_relative "types"

module RIL
  module Internal
    module Rails
      class Schema
        # One entry between the parentheses of CREATE TABLE: a column or a constraint.
        class SqlDefinition
          CONSTRAINTS = %w[constraint primary unique foreign check like].freeze

          # These start an index in MySQL, which quotes the names of columns. PostgreSQL may have a bare column named
          # "key".
          MYSQL_INDEXES = %w[key index fulltext spatial].freeze

          AFTER_TYPE = %w[
            not null default primary unique check references constraint collate generated as auto_increment comment
            charset on invisible srid compression storage
          ].freeze

          def initialize(tokens, mysql:)
            @tokens = tokens
            @mysql = mysql
            @words = tokens.select { |token| token.depth == tokens.first.depth }.map(&:word)
          end

          def name_token = @tokens.first

          def column?
            return false if CONSTRAINTS.include?(@words.first) || (@words in ["exclude", "using" | "(", *])

            !(@mysql && MYSQL_INDEXES.include?(@words.first))
          end

          def copies_table? = @words.first == "like"

          def null? = !phrase?("not", "null")

          def array? = type_words.include?("[") || type_words.include?("array")

          # +custom+ has the enums and domains of the dump, by name.
          def type(custom)
            words = type_words
            words = words.drop(2) if words[1] == "."
            custom.fetch(words.first&.delete('"')) do
              type = Types.of(words.join(" ").gsub(/ (?=[()\[\]])|(?<=[(\[]) |"/, ""))
              @mysql && type == :bit ? :binary : type
            end
          end

          # The columns of the primary key that this entry declares, if any.
          def key
            return [] unless phrase?("primary", "key")
            return [name_token.name] if column?

            opened = @tokens.drop_while { |token| token.word != "(" }.drop(1)
            list = opened.take_while { |token| token.depth > name_token.depth }
            entries = list.slice_after { |token| token.word == "," }
            entries.map { |entry| entry.first.name }
          end

          private

          def phrase?(*words) = @words.each_cons(words.size).include?(words)

          def type_words
            @type_words ||= begin
              words = @tokens.drop(1).map(&:word).take_while { |word| !AFTER_TYPE.include?(word) }
              words.first(words.each_cons(2).find_index(%w[character set]) || words.size)
            end
          end
        end
      end
    end
  end
end
