# frozen_string_literal: true

require "csv"

text = "name,price,since\ntea,3.5,2020-01-02\n\"cof,fee\",4,\n"
table = CSV.parse(text, headers: true, converters: :all, header_converters: :symbol)
table.each { |row| puts row[:name], row.fetch(:price), row.to_h }
table << ["milk", 1, nil]
table[:stock] = [1, 2, 3]
table.delete(0)
puts table.to_csv, table.values_at(0), table.by_col[1], table.first.dig(:name) # rubocop:disable Style/SingleArgumentDig
row = CSV::Row.new(%w[a b], [1, 2])
row << ["c", 3]
row["a"] = 5
puts row.index("b"), row.field?(5), row.header?("a"), row == table.first
puts(CSV.generate(col_sep: ";", force_quotes: true) { |csv| csv << ["a", 1, nil] << %w[b c] })
puts CSV.parse_line("a|b", col_sep: "|"), CSV.generate_line([1, "x y"])
puts CSV.new("# note\na,\"b\"x\n", skip_lines: /^#/, liberal_parsing: true, strip: true).read
