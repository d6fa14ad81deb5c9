# frozen_string_literal: true

RSpec.describe RIL::Project do
  let!(:cart) { write("lib/cart.rb", <<~RUBY) }
    module Priced; end
    class Cart < Array
      include Priced
      TAX = 1.2
      def initialize(owner)
        @owner = owner
      end

      def owner = @owner
      def total(rate) = rate * TAX
      def each_line = yield(1)
    end
  RUBY
  let!(:main) { write("main.rb", <<~RUBY) }
    require_relative "lib/cart"
    cart = Cart.new("Ann")
    owner = cart.owner
    cart.total(2)
  RUBY
  let(:project) { described_class.new([folder]) }

  def places(locations) = locations.map { [File.basename(_1.path), _1.line, _1.column] }

  it "gives the type at a read, a write, a parameter and the name of a call" do
    types = [[main, 3, 8], [main, 3, 0], [cart, 10, 12], [main, 4, 5]].map { project.type_at(*_1) }

    expect(types.map(&:classes)).to eq [["Cart"], ["String"], ["Integer"], ["Float"]]
    expect(types).to all be_complete
    expect([project.type_at(main, 99, 0), project.type_at(main, 3, 99)]).to all be_nil
  end

  it "finds definitions, references and callers" do
    expect(places(project.definitions_at(main, 4, 6))).to eq [["cart.rb", 10, 6]]
    expect(places(project.definitions_at(main, 2, 8))).to eq [["cart.rb", 2, 6]]
    expect(places(project.definitions_at(main, 2, 13))).to eq [["cart.rb", 5, 6]]
    expect(places(project.definitions_at(main, 4, 0))).to eq [["main.rb", 2, 0]]
    expect(places(project.references_at(cart, 6, 5))).to eq [["cart.rb", 6, 4], ["cart.rb", 9, 14]]
    expect(places(project.references_at(cart, 4, 2))).to eq [["cart.rb", 10, 27]]
    expect(places(project.callers_at(cart, 10, 6))).to eq [["main.rb", 4, 5]]
  end

  it "tells the callers of methods with one name apart" do
    other = write("other.rb", "class Bill\n  def total(rate) = rate\nend\nBill.new.total(1)\n")

    expect(places(project.callers_at(other, 2, 6))).to eq [["other.rb", 4, 9]]
  end

  it "opens its indexes" do
    index = project.index
    lines = [index.definitions("Cart#total"), index.calls(:total), index.reads("@owner"), index.writes("TAX"),
             index.returns("owner"), index.yields("each_line")].map { _1.map(&:line) }

    expect(lines).to eq [[10], [4], [9], [4], [9], [11]]
    expect([index.classes, index.superclass("Cart"), index.mixins("Cart")])
      .to eq [%w[Cart Priced], "Array", [[:include, "Priced"]]]
  end

  it "follows an update and a removal" do
    project.type_at(main, 3, 0)
    project.update(main, File.read(main).sub('"Ann"', ":ann"))
    expect(project.type_at(main, 3, 0).classes).to eq ["Symbol"]
    expect([project.remove(cart), project.remove(cart)]).to eq [true, false]
    expect(project.type_at(main, 3, 0)).to have_attributes(classes: [], complete?: false)
  end

  it "keeps the last good form of a file that stops parsing" do
    expect(project.update(cart, "class Cart\n  def")).to be false
    expect(project.errors).to match [be_a(RIL::SyntaxError)]
    expect(project.type_at(main, 3, 0).classes).to eq ["String"]
    expect { project.update(cart) }.to change(project, :errors).to []
  end

  it "loads what it can, and lists the rest" do
    found = described_class.new([main, write("bad.rb", "def"), "#{folder}/none.rb"]).errors

    expect(found.map(&:class)).to eq [RIL::SyntaxError, RIL::ReadError]
  end

  it "knows a file by any spelling of its path" do
    File.symlink("#{folder}/lib", "#{folder}/link")

    expect(project.type_at("#{folder}/link/../link/cart.rb", 4, 2).classes).to eq ["Float"]
  end

  it "refuses a file or a place that it does not have" do
    expect { project.type_at("none.rb", 1, 0) }.to raise_error(RIL::UsageError, /none.rb is not a file of the project/)
    expect { project.type_at(main, 0, -1) }.to raise_error(RIL::UsageError, /lines count from 1/)
  end

  it "follows requires from an entry file, through cycles" do
    write("gems/tea.rb", "require 'tea'\nrequire 'json'\nrequire_relative '../main'")
    write("unused.rb", "")
    found = described_class.from_entry(write("entry.rb", "require 'tea'"), load_path: ["#{folder}/gems"])

    expect(found.paths.map { File.basename(_1) }).to eq %w[entry.rb tea.rb main.rb cart.rb]
  end

  it "reads the signatures in sig/, and follows their edits" do
    path = write("lib/remote.rb", "price = Remote.new.price")
    signature = write("sig/remote.rbs", "\uFEFFclass Remote\r\n  def price: () -> Rational\nend")
    found = described_class.new(["#{folder}/lib"])

    expect(found.type_at(path, 1, 0).to_s).to eq "Rational"
    found.update(signature, "class Remote\n  def price: () -> Array[Float]?\nend")
    expect(found.update(signature, "class {")).to be false
    expect(found.type_at(path, 1, 0).to_s).to eq "Array[Float]?"
  end

  it "marks a pruned answer as incomplete, and does not keep it" do
    path = write("chain.rb", "#{(1..200).map { "def step#{_1} = step#{_1 + 1}\n" }.join}def step201 = 1\nlast = step1")

    expect(described_class.new([path], max_goals: 50).type_at(path, 202, 0)).not_to be_complete
    expect(described_class.new([path], max_seconds: 0).type_at(path, 202, 0)).not_to be_complete
    expect(described_class.new([path]).type_at(path, 202, 0)).to have_attributes(classes: ["Integer"], complete?: true)
  end

  it "serves many threads at once" do
    threads = Array.new(8) do |number|
      path = "#{folder}/t#{number}.rb"
      Thread.new(project) { |it| Array.new(20) { it.update(path, "#{_1}.to_s") && it.type_at(main, 3, 0) } }
    end

    expect(threads.flat_map(&:value).map(&:classes).uniq).to eq [["String"]]
  end

  describe "#completions_at" do
    def completions(text)
      before, after = "#{File.read(main)}#{text}".split("|", 2)
      project.update(main, before + after)
      project.completions_at(main, before.count("\n") + 1, before[/.*\z/].size)
    end

    {
      "cart.|" => "total", "cart&.to|\n" => "total", "owner.up|case" => "upcase", "Cart::|" => "TAX", "Ca|" => "Cart",
      "ow|" => "owner", "puts(cart.|" => "total", "if cart.|\n" => "total", "def f\n  Cart.new(1).|\n" => "owner",
      "[owner].each do\n  _1.|\nend" => "upcase", "[owner].map { _1.|" => "upcase", '"#{cart.|' => "total",
      "x = = cart.|" => "total", "class Cart\n  def f = @|\nend" => "@owner", "cart\n  .|" => "total",
      "cart.|\nowner.\n1 +* )" => "total", "class Cart\n  def f\n    tot|\n  def g = 1\nend" => "total",
      "{\n  a: cart.|\n  b: 2\n}" => "total", "module M\nclass A\ndef f\nif 1\n'a'.|\n" => "upcase",
      "é = 'é'; é.|" => "upcase", "cart.total(1).|" => "floor", "Cart.|" => "new"
    }.each do |text, name|
      it("offers #{name} in #{text.inspect}") { expect(completions(text)).to include name }
    end

    {
      "Safe.new.|" => false,
      "class Other; def f = Safe.new.|; end" => false,
      "class Safe; def self.f = Safe.new.|; end" => false,
      "class Safe; def f = Safe.new.|; end" => true,
      "class Safe; def f = co|; end" => true,
      "class Vault < Safe; def f = Safe.new.|; end" => true,
      "module Lock; def f = Safe.new.|; end; class Safe; include Lock; end" => true
    }.each do |text, is_offered|
      it "#{is_offered ? "offers" : "leaves out"} a protected method in #{text.inspect}" do
        names = completions("class Safe; def color = 1; protected def code = 1; end\n#{text}")

        expect(names & %w[code color]).to eq(is_offered ? %w[code color] : %w[color])
      end
    end

    it "offers only what fits" do
      expect(completions("cart.tot|")).to eq ["total"]
      expect(completions("cart.|")).not_to include("upcase", "initialize", "puts")
      expect(completions("# cart.|")).to eq []
    end
  end
end
