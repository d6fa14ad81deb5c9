# frozen_string_literal: true

require_relative "support/differential"

RSpec.describe RIL::Rewriter do
  # Applies the block to the calls of `f`, after those below them.
  def rewritten(source, &replacement)
    rewriter = Class.new(described_class) do
      define_method(:replacement) { replacement }
      def visit_call(node) = super && node.name == :f ? instance_exec(node, &replacement) : node
    end
    rewriter.new.rewrite(RIL.parse(source, path: "a.rb"))
  end

  # The value of the program, and then what `log` was given.
  def outcome(program)
    logged = []
    host = Object.new
    host.define_singleton_method(:log) { |value| value.tap { logged << value } }
    host.define_singleton_method(:f) { |value = :f, &block| block ? block.call(value) : value }
    [host.instance_eval(program.to_ruby), *logged]
  end

  it "gives the value of a template to the target of the statement" do
    program = rewritten("x = f(1); @y = f(2); [x, @y, f(3)]") { reparse("%{call} * 10", call: _1) }

    expect(outcome(program)).to eq [[10, 20, 30]]
  end

  it "leaves the statement its target when the template drops its value" do
    expect(outcome(rewritten("x = f(1); x") { reparse("log(:in); %{call}; log(:out)", call: _1) })).to eq [1, :in, :out]
  end

  it "expands a statement" do
    program = rewritten("x = f(1); x") { [reparse("log(0)"), _1, reparse("log(%{x})", x: _1.target)] }

    expect(outcome(program)).to eq [1, 0, 1]
  end

  it "removes a statement" do
    expect(outcome(rewritten("x = 1; x = f(2); [x, f(3)]") { [] })).to eq [[1, nil]]
  end

  it "ends a method whose return is removed" do
    rewriter = Class.new(described_class) { def visit_return(_node) = [] }

    expect(rewriter.new.rewrite(RIL.parse("def m = 1")).to_ruby).to eq "def m\n  return nil\nend\n"
  end

  it "rewrites below a replaced statement only after super" do
    skipping = Class.new(described_class) { def visit_call(node) = reparse("[%{call}]", call: node) }

    expect(outcome(rewritten("f(1) { f(_1) }") { reparse("[%{call}]", call: _1) })).to eq [[[1]]]
    expect(outcome(skipping.new.rewrite(RIL.parse("f(1) { f(_1) }")))).to eq [[1]]
  end

  it "replaces a statement by those within it" do
    rewriter = Class.new(described_class) { def visit_if(node) = node.else_body }

    expect(outcome(rewriter.new.rewrite(RIL.parse("if true then log(1) else log(2); log(3) end")))).to eq [3, 2, 3]
  end

  it "replaces an operand" do
    rewriter = Class.new(described_class) do
      def visit_literal(node) = reparse("[%{old}, %{n}]", old: node, n: node.value * 2)
    end

    expect(outcome(rewriter.new.rewrite(RIL.parse("log(2)")))).to eq [[2, 4], [2, 4]]
  end

  it "rewrites a default, and not the operand of defined?" do
    program = rewritten("def m(a = f(1)) = [a, defined?(f)]; m") { reparse("log(2) ? %{call} + 1 : 0", call: _1) }

    expect(outcome(program)).to eq [[2, "method"], 2]
  end

  it "puts code around the last statement of a default" do
    program = rewritten("def m(a = f(1)) = a; m") { reparse("log(2); %{call}; log(3)", call: _1) }

    expect(outcome(program)).to eq [1, 2, 3]
  end

  it "keeps plain values as data" do
    data = ['"#{exit}" \\ %{v}', :"a b", -1, 2**70, 1.5, -Float::INFINITY, nil, true, { "é" => [] }]

    expect(outcome(rewritten("f") { reparse("%{v}", v: data) })).to eq [data]
  end

  it "takes a hole as the name of a method and as a target" do
    program = rewritten("x = -1; f(x); x") { reparse("%{x} = %{x}.%{name}", x: _1.arguments.first, name: :abs) }

    expect(outcome(program)).to eq [1]
  end

  it "knows the locals in scope" do
    program = rewritten("n = 5; m = 1; [1].each { |k| f }; [n, m]") { reparse("n += k; m = m + n -1") }

    expect(outcome(program)).to eq [[6, 6]]
  end

  it "never captures a local of the user" do
    program = rewritten("v = 1; k = 2; [f([v, k]), v]") { reparse("v = 9; [v].map { |k| [k, %{call}] }", call: _1) }

    expect(outcome(program)).to eq [[[[9, [1, 2]]], 1]]
  end

  it "gives each run of a block its own copies of a template's variables" do
    program = rewritten("g = ->(n) { f(n) { n.zero? ? 0 : g.(n - 1) } }; g.(2)") { reparse("v = n; [%{c}, v]", c: _1) }

    expect(outcome(program)).to eq [[[[0, 0], 1], 2]]
  end

  it "gives a program that can be analysed again, and whose locations lead to the source" do
    scope = rewritten("x = 1\n\nf(\n2)") { reparse("log(x); %{call}", call: _1) }.verify.scopes.first

    expect(call_of(scope, :log)).to have_attributes(line: 3, source: "f(\n2)")
    expect(scope.liveness.after(scope.statements.first)).to eq Set[:x]
  end

  {
    "bad syntax" => [RIL::RewriteError, /a.rb: line 1: .*template:\nif %\{n\} then\z/m, "if %{n} then"],
    "a missing value" => [RIL::UsageError, /nothing was given for %\{other\}.*\n%\{other\}/, "%{other}"],
    "a hole in a string" => [RIL::RewriteError, /within a string write/, 'log("at %{n}")'],
    "data as the name of a method" => [RIL::RewriteError, /takes a Symbol/, "1.%{n}"]
  }.each do |fault, (error, message, template)|
    it "shows a template with #{fault}" do
      expect { rewritten("f") { reparse(template, n: 1) } }.to raise_error(error, message)
    end
  end

  it "refuses nil, which would silently drop a statement" do
    expect { rewritten("f") { nil } }.to raise_error(RIL::RewriteError, /gave nil for #<RIL::Call/)
  end

  it "refuses a node that does not belong there", :aggregate_failures do
    expect { rewritten("f") { RIL.parse("1").root.body } }.to raise_error(RIL::UsageError, /another program/)
    expect { rewritten("if 1 then f end", &:parent) }.to raise_error(RIL::RewriteError, /from elsewhere/)
    expect { rewritten("g { |a| a }; f") { _1.program.root.descendants(RIL::Local).first } }
      .to raise_error(RIL::RewriteError, /not in scope/)
  end

  it "changes no output as the identity, on the standard library" do
    identity = Class.new(described_class) { def visit_statement(node) = super.itself }.new
    programs = RIL.parse_files(Dir.glob("#{Programs::STANDARD_LIBRARY}/**/*.rb"))

    expect(programs.reject { identity.rewrite(_1).to_ruby == _1.to_ruby }).to be_empty
  end

  it "changes no behaviour when it wraps every statement of generated programs" do
    wrapper = Class.new(described_class) do
      def visit_call(node) = super && reparse("v = 1; if v then %{call} else v end", call: node)
      def visit_assign(node) = reparse("nil || %{store}", store: node)
    end
    result = Differential.run(60) do |program|
      wrapped = wrapper.new.rewrite(program)
      [wrapped.to_ruby, wrapped.to_ruby(keep_lines: true)]
    end

    expect(result.differences).to eq []
  end
end
