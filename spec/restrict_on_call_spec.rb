# frozen_string_literal: true

RSpec.describe "RESTRICT_ON_CALL" do
  let(:program) { RIL.parse(<<~RUBY) }
    class Log
      def plain = read(1)
      def direct = File.open(path)
      def in_block = each { |io| io&.close }
      def open = :open
    end
  RUBY

  # What the handler of a cop with that list is given. The cop inherits the list.
  def given(handler, names)
    seen = []
    parent = Class.new(RIL::Cop) { const_set(:RESTRICT_ON_CALL, names) }
    Class.new(parent) { define_method(handler) { |subject| seen << subject } }.new.investigate(program)
    seen
  end

  it "gives on_call only the calls of those names" do
    expect(given(:on_call, %i[close open absent]).map(&:name)).to eq %i[open close]
  end

  it "gives on_scope only the scopes that have such a call themselves, or in a block" do
    expect(given(:on_scope, Set[:open, :close]).map(&:name)).to eq %w[Log#direct Log#in_block]
  end

  it "gives neither anything if the list is empty" do
    expect([given(:on_call, []), given(:on_scope, [])]).to eq [[], []]
  end

  it "leaves the other handlers alone" do
    expect([given(:on_def, %i[absent]).size, given(:on_program, %i[absent])]).to eq [4, [program]]
  end

  it "must be a list of Symbols" do
    [:open, %w[open]].each do |names|
      expect { given(:on_call, names) }.to raise_error(RIL::UsageError, /RESTRICT_ON_CALL is a list of Symbols/)
    end
  end
end
