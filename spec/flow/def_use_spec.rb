# frozen_string_literal: true

RSpec.describe RIL::DefUse do
  let(:scope) { scope_of("def m(a)\n  b = 1\n  b = c = 2 if a\n  f(a, b, c)\n  b = 3\n  g(b)\nend") }
  let(:facts) { scope.def_use }

  def lines_reaching(source, call)
    scope = scope_of(source)
    scope.def_use.definitions(call_of(scope, call).arguments.first).map(&:line)
  end

  it "chains a read to its definitions" do
    reads = call_of(scope, :f).arguments

    expect(reads.map { facts.definitions(_1).map(&:line) }).to eq [[1], [2, 3], [3]]
    expect(reads.map { facts.unassigned?(_1) }).to eq [false, false, true]
  end

  it "chains a definition to its uses" do
    definitions = [scope.parameters.first, statement_at(scope, 2), statement_at(scope, 5)]

    expect(definitions.map { facts.uses(_1).map(&:line) }).to eq [[3, 4], [4], [6]]
  end

  it "gives the reaching definitions" do
    expect(facts.after(statement_at(scope, 5)).transform_values { _1.map(&:line) }).to eq(a: [1], b: [5], c: [3])
  end

  it "sees the old definition after an exception" do
    expect(lines_reaching("a = 1\nbegin\n  a = f\nrescue\n  g(a)\nend", :g)).to eq [1]
  end

  it "follows a kept block in both directions, and only once it is made" do
    source = "a = 1\nf(a)\nkeep { g(a)\n  a = 4 }\na = 5\nh(a)"

    expect(%i[f g h].map { lines_reaching(source, _1) }).to eq [[1], [1, 4, 5], [4, 5]]
  end

  it "keeps to one run of the block that owns the local" do
    source = "each do |a|\n  f(a)\n  a = 3\n  keep { g(a)\n    a = 5 }\nend"

    expect(%i[f g].map { lines_reaching(source, _1) }).to eq [[1], [3, 5]]
  end

  it "follows a kept block into the next turn of a loop" do
    source = "while c\n  a = 2\n  f(a)\n  a = 4\n  keep { g(a)\n    a = 6 }\nend"

    expect(%i[f g].map { lines_reaching(source, _1) }).to eq [[2, 6], [2, 4, 6]]
  end

  it "tells apart two locals of one name" do
    expect(%i[g h].map { lines_reaching("a = 1\nf { |a| g(a) }\nh(a)", _1) }).to eq [[2], [1]]
  end

  describe "dominators" do
    let(:scope) { scope_of("begin\n  if a && b then c else d end\nrescue\n  e\nend\nf") }

    it "are the statements that every path passes" do
      pairs = [%i[a c], %i[b c], %i[b d], %i[a e], %i[b e], %i[a f], %i[c f], %i[f f]]

      expect(pairs.select { |pair| scope.cfg.dominates?(*pair.map { call_of(scope, _1) }) })
        .to eq [%i[a c], %i[b c], %i[a e], %i[a f], %i[f f]]
    end

    it "have a closest one" do
      statements = [call_of(scope, :e), scope.statements.first]

      expect(statements.map { scope.cfg.immediate_dominator(_1)&.type }).to eq [:rescue, nil]
    end
  end
end
