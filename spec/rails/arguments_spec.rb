# frozen_string_literal: true

require "ril/rails/arguments"

RSpec.describe Internal::Rails::Arguments do
  let(:unknown) { described_class::UNKNOWN }

  def arguments(text) = described_class.new(RIL.parse("macro(#{text})").root.descendants(RIL::Call).last)

  it "parts the positional arguments from keywords and from a trailing hash" do
    [":a, b, to: 1", ":a, b, { to: 1 }", ":a, b, { to: 1 }.freeze", ":a, b, **{ to: 1 }"].each do |text|
      expect(arguments(text).positional.map(&:type)).to eq(%i[literal call])
      expect(arguments(text).options.transform_values(&:value)).to eq(to: 1)
    end
  end

  it "finds names in arrays and splats" do
    expect(arguments(":a, ['b', [:c]], *%i[d].freeze, 1, e").names.map(&:value)).to eq([:a, "b", :c, :d])
  end

  it "reads options as data" do
    found = arguments("a: [1, *[2.5], x].freeze, b: { c: nil, **y }, d: z, e: nil")

    expect(%i[a b d e f].map { found.option(_1) })
      .to eq([[1, 2.5, unknown], { c: nil, unknown => unknown }, unknown, nil, nil])
    expect([found.option?(:e), found.option?(:f)]).to eq([true, false])
  end

  {
    "" => true, ":a, -> { b }, if: c" => true, "*[:a], proc { b }" => true,
    "*a" => false, ":a, **b" => false, "a" => false, "[:a, B]" => false, ':"#{a}"' => false, "a => 1" => false
  }.each do |text, complete|
    it "takes (#{text}) as #{complete ? "complete" : "incomplete"}" do
      expect(arguments(text).complete?).to be(complete)
    end
  end

  it "gives up on very deep data" do
    expect(arguments("a: #{"[" * 100}1#{"]" * 100}").option(:a).flatten).to eq([unknown])
  end
end
