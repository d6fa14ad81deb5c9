# frozen_string_literal: true

require "ril/rspec"

RSpec.describe RIL::Cops::DeadStore do
  def corrected(body)
    program = RIL.parse("def m(a)\n#{body}\nend\n")
    correction = RIL.const_get(:Autocorrection).new(program) { described_class.new.investigate(_1) }
    correction.offenses.empty? ? :no_offense : correction.run.program.source.lines[1...-1].join.chomp
  end

  it "removes a store, and then the one that only it read" do
    expect_offense(<<~RUBY)
      first = 1
      second = first
      ^^^^^^ The value stored in `second` [...]
      done
    RUBY
    expect_correction("done\n")
  end

  {
    "x = f\ng" => "f\ng", "x = 1" => "1", "  x = [] # why\ng" => "  # why\ng", "x = 1 if a\ng" => "1 if a\ng",
    "x = 1, f\ng" => "[1, f]\ng", "x = *a" => "[*a]", "x = <<A\nb\nA\ng" => "<<A\nb\nA\ng",
    "x = { a: f }" => "{ a: f }",
    "a += 1" => "a + 1", "a *= f + 1" => "a * (f + 1)", "a ||= f" => "a || f", "g if x = f" => "g if f",
    "y = x = f\ny" => "y = f\ny", "g(x = f)" => "g(f)", "x, y = a\ny" => "_x, y = a\ny",
    "for i in a do f end" => "for _i in a do f end", "f\nrescue A => e\ng" => "f\nrescue A\ng",
    "f rescue\nx = 1\ng" => "f rescue\n1\ng", "x = 1\nx = f\nx" => "x = f\nx",
    "x =\n  if a then 1 else f end\ng" => "if a then 1 else f end\ng"
  }.each { |before, after| it("corrects #{before.inspect}") { expect(corrected(before)).to eq after } }

  [
    "x = nil\na.each { x = f; g(x) }", "g x = {}", "g if x = /a/", "g if x = (1..2)", "a && x = f || g",
    "x, _x = a\n_x", "/(?<x>.)/ =~ a", "a in { x: }", "x = # why\n  f", "(x = self).f"
  ].each { |body| it("leaves #{body.inspect} alone") { expect(corrected(body)).to eq body } }

  it "changes the behaviour of no generated program" do
    require_relative "../support/differential"
    changed = 0
    result = Differential.run(300) do |program|
      correction = RIL.const_get(:Autocorrection).new(program) { described_class.new.investigate(_1) }.run
      correction.program.source.tap { changed += 1 if _1 != program.source }
    end

    expect([result.differences, changed]).to match [[], be > 10]
  end
end
