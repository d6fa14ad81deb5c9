# frozen_string_literal: true

require "csv"

CSV.new("a;b\n1;2\n", col_sep: ";", headers: true, return_headers: true).each do |row|
  puts row.fields("a", 1), row.delete("b"), row.to_csv, row.fetch("c", 0)
end
puts(CSV.generate(headers: %w[x y], write_headers: true) { |csv| csv << { "x" => :a, "y" => 1.5 } })
