# frozen_string_literal: true

require_relative "timing"

# Code of hard shapes at half and at full size, through all that the commands do with a file.
module Bench
  SHAPES = {
    "20,000 statements and 2,000 locals" => [20_000, lambda { |size|
      locals = size / 10
      Array.new(size) { "v#{_1 % locals} = #{_1 < locals ? "f" : "v#{(_1 * 7) % locals}.g"}#{" if a" if _1 % 9 == 8}\n" }.join
    }],
    "30 nested ensure clauses" => [30, ->(size) { (1..size).reduce("x = f") { |inner, _| "begin\n#{inner}\nreturn x if a\nensure\nx = x.g\nend" } }],
    "30 ensure clauses within ensure" => [30, ->(size) { (1..size).reduce("x = f") { |inner, _| "begin\nreturn f if a\nensure\n#{inner}\nend" } }],
    "30 nested loops" => [30, ->(size) { (1..size).reduce("x = x.f") { |inner, n| "v#{n} = x\nwhile v#{n}\n#{inner}\nv#{n} = x\nend" }.prepend("x = a\n") }],
    "30 nested blocks" => [30, ->(size) { (1..size).reduce("x = x.f") { |inner, n| "x.each do |v#{n}|\n#{inner}\nx = v#{n}\nend" }.prepend("x = a\n") }],
    "A literal of 100,000 entries" => [100_000, ->(size) { "{ #{Array.new(size) { "k#{_1}: [#{_1}, a]" }.join(",\n")} }" }],
    "A literal of 100,000 calls" => [100_000, ->(size) { "[#{Array.new(size) { "f(#{_1})" }.join(",\n")}]" }]
  }.freeze

  def self.shapes
    puts "Hard shapes, and how much longer they take than at half the size"
    growths = SHAPES.map do |title, (size, shape)|
      half, full = [size / 2, size].map { |it| "def m(a)\n#{shape.call(it)}\nend\nm(1)".then { |code| seconds(runs: 2) { digest(code) } } }
      (full / half).tap { row(format("%<title>s: %<growth>.1f times", title:, growth: _1), full) }
    end
    verdict("cubic growth at most", growths.max <= 8)
  end

  def self.digest(source)
    program = RIL.parse(source)
    program.to_ruby
    RIL::Cops.checks_of(RIL::Cops.constants.map { RIL::Cops.const_get(_1) }).each { RIL.const_get(:Native).findings(program, _1) }
    method = program.scopes.last
    %i[liveness nilness def_use].each { method.public_send(_1).before(method.statements.last) }
    RIL::Project.new([]).tap { _1.update("shape.rb", source) }.type_at("shape.rb", 1, 4)
  end
end
