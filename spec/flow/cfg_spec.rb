# frozen_string_literal: true

RSpec.describe RIL::CFG do
  # The edges out of the first statement on a line, each as its label and the line that it leads to.
  def edges_at(source, line)
    scope = scope_of(source)
    edges = scope.cfg.edges_from(statement_at(scope, line))
    edges.map { "#{_1.label} #{_1.to.is_a?(Symbol) ? _1.to : _1.to.line}" }.sort
  end

  it "labels the edges of a condition" do
    expect(edges_at("if @a\n  x = 1\nelse\n  x = 2\nend", 1)).to eq ["false 4", "true 2"]
  end

  it "gives a call an exception edge, and an assignment of a literal none" do
    expect([1, 2].map { edges_at("x = 1\nf\ng", _1) }).to eq [["normal 2"], ["exception raised", "normal 3"]]
  end

  it "leads an exception to each rescue clause, and on" do
    expect(edges_at("begin\n  f\nrescue A\n  1\nrescue B\n  2\nend", 2))
      .to eq ["exception 3", "exception 5", "exception raised", "normal exit"]
  end

  it "leads retry to the start of the body" do
    expect(edges_at("begin\n  f\nrescue\n  retry\nend", 4)).to include "normal 2"
  end

  it "leads next to the test and redo past it" do
    edges = %w[next redo].map { edges_at("while f\n  g\n  #{_1}\nend", 3).grep(/normal/) }

    expect(edges).to eq [["normal 1"], ["normal 2"]]
  end

  it "runs a block during its call, and leaves the call on break" do
    source = "f do\n  break\nend\ng"

    expect([edges_at(source, 1),
            edges_at(source, 2)]).to eq [["exception raised", "normal 1", "normal 4"], ["normal 4"]]
  end

  it "ends a path at raise, unless the file defines it" do
    expect(["raise\nf", "raise\nf\nalias raise g"].map { edges_at(_1, 1) })
      .to eq [["exception raised"], ["exception raised", "normal 2"]]
  end

  it "continues each way out of an ensure to its own target" do
    scope = scope_of("def m(a)\n  begin\n    return 1 if a\n    x = 1\n  ensure\n    y = 2\n  end\n  f\nend")
    problem = Class.new(RIL::Dataflow::GenKill) do
      meet :intersection
      def gen(statement) = statement.writes
    end

    expect(problem.new.solve(scope).before(call_of(scope, :f))).to eq Set[:x, :y]
  end
end
