# frozen_string_literal: true

require "json"

RSpec.describe "ril graph" do
  before do
    write("chain.rb", <<~RUBY)
      class Chain
        def a = b
        def b = [c, aside]
        def c = d
        def d = [e, c]
        def e = 1
        def aside = 1
        def alone = 1
      end
    RUBY
  end

  def graph(*options) = JSON.parse(ril("graph", "--format", "json", *options).out)

  def arrows(...) = graph(...)["edges"].map { |edge| edge.values_at("caller", "callee").join(">").gsub("Chain#", "") }

  it "prints JSON, with names as text" do
    write("odd \"name\".rb", "Marshal.load('').alone\n")
    edge = { "caller" => 'odd "name".rb', "callee" => "Chain#alone", "guess" => true, "path" => 'odd "name".rb',
             "line" => 1, "column" => 18 }

    expect(graph("--around", "alone")).to eq("vertices" => ["Chain#alone", 'odd "name".rb'], "edges" => [edge])
  end

  it "keeps the calls that lead to a method or from it" do
    expect(arrows("--around", "Chain#c")).to eq %w[b>c c>d d>c]
    expect(arrows("--around", "c", "--depth", "2")).to eq %w[a>b b>c c>d d>e d>c]
    expect(arrows("--around", "e", "--depth", "9999999999")).to eq %w[a>b b>c c>d d>e d>c]
    expect(arrows("--around", "alone")).to eq []
    expect(ril("graph", "--around", "a").out.scan("->").size).to eq 1
  end

  it "says what is wrong with its options" do
    expect(ril("graph", "--around", "Chain#z")).to have_attributes(err: /has no method Chain#z/, out: "", status: 2)
    expect(ril("graph", "--depth", "2")).to have_attributes(err: /needs --around/, status: 2)
    expect(ril("graph", "--around", "a", "--depth", "0")).to have_attributes(err: /1 or more/, status: 2)
  end
end
