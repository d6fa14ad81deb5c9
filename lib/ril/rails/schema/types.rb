# frozen_string_literal: true

module RIL
  module Internal
    module Rails
      class Schema
        # Gives the type that Active Record has for a type of SQL or of a migration.
        module Types
          SPELLINGS = {
            string: ["varchar", "character varying", "character", "char", "bpchar", "nvarchar", "nchar", "name", "set"],
            text: %w[tinytext mediumtext longtext clob],
            integer: %w[int int2 int4 int8 tinyint smallint mediumint bigint smallserial serial bigserial year
                        primary_key unsigned_integer unsigned_bigint],
            decimal: %w[numeric unsigned_decimal],
            float: ["double", "double precision", "real", "float4", "float8", "unsigned_float"],
            boolean: %w[bool],
            datetime: ["timestamp", "timestamptz", "timestamp with time zone", "timestamp without time zone"],
            time: ["timetz", "time with time zone", "time without time zone"],
            binary: %w[bytea blob tinyblob mediumblob longblob varbinary],
            bit_varying: ["bit varying", "varbit"]
          }.freeze

          # These have one spelling, which is Active Record's too.
          OTHERS = %i[
            date json jsonb uuid enum inet cidr macaddr interval hstore citext ltree xml tsvector money oid bit point
            line lseg box path polygon circle daterange numrange tsrange tstzrange int4range int8range
          ].freeze

          BY_NAME = [*SPELLINGS.keys, *OTHERS].to_h { |type| [type.to_s, type] }
                                              .merge(*SPELLINGS.map { |type, names| names.product([type]).to_h }).freeze

          # MySQL has no booleans, and its enums and bits are not those of PostgreSQL.
          MYSQL = { /\Atinyint ?\(1\)/ => :boolean, /\Aenum ?\(/ => :string }.freeze

          WHOLE_NUMBER = /\(\s*\d+\s*(?:,\s*0\s*)?\)/
          DECORATION = /\([^()]*\)|\[\d*\]|\b(?:unsigned|signed|zerofill|array)\b/

          class << self
            # +spelling+ is such as "numeric(8, 2)" or "bigint".
            def of(spelling)
              spelling = spelling.downcase
              MYSQL.each { |pattern, type| return type if pattern.match?(spelling) }
              name = spelling.gsub(DECORATION, " ").split.join(" ")
              type = BY_NAME.fetch(name) { name.start_with?("interval ") ? :interval : :unknown }
              type == :decimal && WHOLE_NUMBER.match?(spelling) ? :integer : type
            end

            # The type in a migration, where the digits of a decimal are options.
            def declared(name, options)
              return :unknown unless name in String | Symbol

              type = of(name.to_s)
              whole = options[:precision].is_a?(Integer) && [nil, 0].include?(options[:scale])
              type == :decimal && whole ? :integer : type
            end
          end
        end
      end
    end
  end
end
