# frozen_string_literal: true

RSpec.describe RIL::Taint do
  let(:clean) { ->(node) { node in RIL::Call(name: :clean) } }
  let(:taint) { described_class.new(sources: %i[input given ENV], sinks: :run, sanitizers: clean) }

  def flows(body) = taint.flows(scope_of("def m(given, safe)\n#{body}\nend"))

  [
    "run(input)", "run(given)", "run(ENV['A'])", "a = input; b = a.strip; run(b)",
    'run("a #{input}")', "run(k: [input])",
    "a = []; a << 1 << input; run(a)", "a = {}; a[:k] = input; run(a[:k])", "a = { k: [] }; a[:k] << input; run(a)",
    "a = []; b = a; b << input; run(a)", "a = []; b = a; a << input; run(b)",
    "a, b = input; run(b)", "@a = input; run(@a)", "for a in input do run(a) end",
    "input.each { run(_1) }", "run(safe.map { input })", "a = safe.map { input }; run(a)",
    "a = ''; safe.each { a += input }; run(a)", "a = 1; f = -> { a = input }; a = 2; f.call; run(a)",
    "a = safe; (run(a); a = input) while f", "case input; in [a] then run(a) end",
    "a = input; a = clean(a) if f; run(a)"
  ].each { |body| it("finds the flow in `#{body}`") { expect(flows(body).size).to eq 1 } }

  [
    "run(safe)", "run(clean(input))", "a = input; a = safe; run(a)", "a = safe; run(a); a = input", "input.run(1)",
    "run(1) if input", "a = input; a = clean(a); run(a)", "a = []; b = a.dup; b << input; run(a)", "return; run(input)"
  ].each { |body| it("finds no flow in `#{body}`") { expect(flows(body)).to be_empty } }

  it "gives the path of each source" do
    found = flows("a = input\nb = a.strip\nb += given while f\nrun(b)")

    expect(found.map { _1.path.map(&:line) }).to contain_exactly([2, 3, 5], [1, 4, 5])
    expect(found.map(&:to_s)).to include "(string):5:1: line 2 -> line 3 -> line 5"
  end
end
