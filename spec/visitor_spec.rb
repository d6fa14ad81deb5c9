# frozen_string_literal: true

RSpec.describe RIL::Visitor do
  let(:program) { RIL.parse("a { b }\ndef m = (c if d)") }

  def names_seen(subject, &)
    seen = []
    Class.new(described_class) { define_method(:seen) { seen } }.tap { _1.class_eval(&) }.new.visit(subject)
    seen
  end

  it "descends on super" do
    expect(names_seen(program) { def visit_call(node) = (seen << node.name) && super }).to eq %i[a b d c]
  end

  it "does not descend without it" do
    expect(names_seen(program) { def visit_call(node) = seen << node.name }).to eq %i[a d c]
  end

  it "visits a whole group of kinds, in one scope" do
    types = names_seen(program.scopes.last) { def visit_statement(node) = (seen << node.type) && super }

    expect(types).to eq %i[call if call return return]
  end

  it "can be left by throw from deep code" do
    visitor = Class.new(described_class) { def visit_call(node) = node.name == :g ? throw(:found, node.line) : super }

    expect(catch(:found) { visitor.new.visit(RIL.parse("#{"f {\n" * 100}g#{"}" * 100}")) }).to eq 101
  end

  it "refuses other things" do
    expect { described_class.new.visit("a") }.to raise_error(RIL::UsageError, /not "a"/)
  end
end
