# frozen_string_literal: true

require "ril/rspec"

RSpec.describe RIL::Cops::DeadStore do
  def corrected(body)
    program = RIL.parse("def m(a)\n#{body}\nend\n")
    correction = Internal::Autocorrection.new(program) { described_class.new.investigate(_1) }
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
    "x = f\ng" => "f\ng", "x = 1" => "1", "x = *a" => "[*a]", "x = { a: f }" => "{ a: f }",
    "x = f(<<A)\nb\nA\ng" => "f(<<A)\nb\nA\ng", "x =\n  f(a)\ng" => "f(a)\ng",
    "x = $1\ng" => "g", "x = +''\ng" => "g", "x = [1, { b: @c }]\ng" => "g", "x = 1\nx = f\nx" => "x = f\nx",
    "a += 1" => "a + 1", "a += f(1)" => "a + f(1)", "a *= f + 1" => "a * (f + 1)", "a ||= f" => "a || f",
    "g if x = f" => "g if f", "g if (x = f)" => "g if f", "g if a && (x = f(1))" => "g if a && f(1)",
    "y = x = f\ny" => "y = f\ny", "g(x = f)" => "g(f)", "x, y = a\ny" => "_x, y = a\ny",
    "for i in a do f end" => "for _i in a do f end", "f\nrescue A => e\ng" => "f\nrescue A\ng"
  }.each { |before, after| it("corrects #{before.inspect}") { expect(corrected(before)).to eq after } }

  {
    "f\n\nx = 1\n\ng" => "f\n\ng", "f\n\nx = 1\ny = 2\n\ng" => "f\n\ng", "x = 1\n\ng" => "g",
    "if a\n  f\n\n  x = 1\nend\ng" => "if a\n  f\nend\ng",
    "x = f(1,\n      2)\ng" => "f(1,\n  2)\ng", "x = f(\n  1\n)\ng" => "f(\n  1\n)\ng",
    "x = f do\n  1\nend\ng" => "f do\n  1\nend\ng"
  }.each { |before, after| it("keeps the layout of #{before.inspect}") { expect(corrected(before)).to eq after } }

  {
    "a value that nothing uses" => ["x = a + 1\ng", "x = 1 if a\ng", "x = 1, f\ng", "a += 1\ng", "x = a[1]\ng",
                                    "x = a.size\ng", "x = A\ng", "x = a ? f : 1\ng", "a.each { x = 1 }",
                                    "x = a.map { f }\ng", "x = Hash.new\ng", "x, y = a\ng"],
    "an empty body" => ["if a\n  x = 1\n  y = 2\nend\ng"],
    "an unused argument" => ["x = a\ng"],
    "a comment without its subject" => ["x = [] # why\ng", "# why\nx = []\ng", "x = # why\n  f"],
    "lines out of place" => ["x = f\n    .b\ng", "x = f(1,\n      'b\n      c')\ng", "x  = f\nyz = 1\nyz",
                             "x, y = f(1,\n         2)\ny"],
    "another meaning" => ["g x = {}", "g if x = /a/", "g if x = (1..2)", "a && x = f || g", "x, _x = a\n_x",
                          "/(?<x>.)/ =~ a", "a in { x: }", "(x = self).f", "f rescue\nx = 1\ng"],
    "a value alive" => ["x = f\ng(x)\nx = nil\nh"]
  }.each do |result, bodies|
    bodies.each { |body| it("does not leave #{result} for #{body.inspect}") { expect(corrected(body)).to eq body } }
  end

  Dir.glob("#{Programs::FIXTURES}/corrections/*.before.rb").each do |path|
    it "corrects #{File.basename(path, ".before.rb").tr("_", " ")}" do
      correction = Internal::Autocorrection.new(RIL.parse_file(path)) { described_class.new.investigate(_1) }

      expect(correction.run.program.source).to eq File.read(path.sub(".before", ".after"))
    end
  end

  it "changes the behaviour of no generated program" do
    require_relative "../support/differential"
    changed = 0
    result = Differential.run(500) do |program|
      correction = Internal::Autocorrection.new(program) { described_class.new.investigate(_1) }.run
      correction.program.source.tap { changed += 1 if _1 != program.source }
    end

    expect([result.differences, changed]).to match [[], be > 10]
  end
end
