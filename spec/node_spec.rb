# frozen_string_literal: true

RSpec.describe RIL::Node do
  let(:scope) { scope_of("def m(cart)\n  total = cart.sum(1.5) { |item| item }\nend", path: "lib/a.rb") }
  let(:call) { call_of(scope, :sum) }

  it "knows its place" do
    expect(call).to have_attributes(line: 2, source: "total = cart.sum(1.5) { |item| item }", scope:,
                                    program: scope.program)
    expect(call.name_location.to_h).to eq(path: "lib/a.rb", line: 2, column: 15, end_line: 2, end_column: 18)
  end

  it "reads and writes only its own locals" do
    expect([call, call.block].map { [_1.reads, _1.writes] }).to eq [[[:cart], [:total]], [[], [:item]]]
  end

  it "reads and may write all that eval can see" do
    statement = call_of(scope_of("a = 1; f { |b| c = eval(@code) }; f { |d| }"), :eval)

    expect([statement.reads.sort, statement.writes.first]).to eq [%i[a b c], :c]
  end

  it "gives a pattern the keys that it has, or else all its fields", :aggregate_failures do
    assignment = RIL.parse("\na = 1").root.body.first

    expect(assignment.deconstruct_keys(%i[value line type])).to eq(value: assignment.value, line: 2, type: :assign)
    expect(assignment.deconstruct_keys(%i[target parent])).to eq(target: assignment.target)
    expect(assignment.deconstruct_keys(nil)).to eq(target: assignment.target, value: assignment.value)
  end

  it "has children, a parent and descendants", :aggregate_failures do
    expect(call.children.map(&:type)).to eq %i[local local literal block]
    expect(call.children.map(&:parent)).to all eq call
    expect(call.block.ancestors).to eq [call, scope.node, scope.program.root]
    expect(call.descendants(RIL::Statement).map(&:type)).to eq %i[block next]
  end

  it "is equal to another handle to the same node only" do
    expect([call, call_of(scope, :sum), call.block, call_of(scope_of(scope.program.source), :sum)].uniq.size).to eq 3
  end

  it "matches patterns" do
    call => RIL::Call(receiver: RIL::Local(name:), name: :sum, arguments: [RIL::Literal(value: Float => value)])

    expect([name, value]).to eq [:cart, 1.5]
  end

  it "gives the values of literals" do
    text = "[1_000, -0x1F, 0o17, 1e3, 1.5r, 3r, 2i, 1e400, :a, 'b', nil, true, __LINE__, __FILE__]"
    values = scope_of(text, path: "a.rb").statements.first.value.elements.map(&:value)

    expect(values).to eql [1000, -31, 15, 1000.0, 1.5r, 3r, 2i, Float::INFINITY, :a, "b", nil, true, 1, "a.rb"]
  end

  it "resolves a temporary to what it holds" do
    open = call_of(scope_of("File.open(a.b)"), :open)

    expect([open.receiver.resolve.name, open.arguments.first.resolve.name]).to eq %i[File b]
  end

  it "resolves every sort of argument" do
    call = call_of(scope_of("f(*a.b, c.d, e: 1, &g)"), :f)

    expect([*call.arguments, call.block].map { _1.resolve.type }).to eq %i[splat call keywords block_pass]
  end

  it "reads well" do
    expect(call.inspect).to eq "#<RIL::Call a.rb:2 total = cart.sum(1.5) { |item| ... }>"
    expect(call_of(scope_of("x = (a + 1).abs"),
                   :abs)).to have_attributes(to_s: "x = (a + 1).abs", to_ruby: "x = __t2.abs()")
  end
end
