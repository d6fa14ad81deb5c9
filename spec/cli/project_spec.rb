# frozen_string_literal: true

RSpec.describe "the commands that ask a project" do
  before do
    write("lib/cart.rb", "class Cart\n  def total(rate) = rate * 1.5\n  def <<(item) = total(1)\nend\n")
    write("main.rb", "sum = Cart.new.total(2)\nother = Marshal.load(sum.to_s)\n")
  end

  it "print types" do
    expect(ril("type", "main.rb:1:1")).to have_attributes(out: "Float\n", err: "", status: 0)
    expect(ril("type", "main.rb:2:1").out).to eq "untyped (incomplete)\n"
    expect(ril("type", "main.rb:1:1", "--explain").out).to include("Float\ntype of `total`", "`rate` at lib/cart.rb:2:")
  end

  it "print places" do
    expect(ril("definition", "main.rb:1:16").out).to eq "lib/cart.rb:2:7\n"
    expect(ril("references", "lib/cart.rb:1:7").out).to eq "main.rb:1:7\n"
    expect(ril("callers", "lib/cart.rb:2:7").out).to eq "lib/cart.rb:3:18\nmain.rb:1:16\n"
  end

  it "take the project from an entry file" do
    write("entry.rb", "require 'cart'\nsum = Cart.new.total(2r)\n")

    expect(ril("callers", "lib/cart.rb:2:7", "--entry", "entry.rb", "-I", "lib").out).not_to include "main.rb"
  end

  it "say what is wrong" do
    write("bad.rb", "def")

    expect(ril("type", "main.rb")).to have_attributes(err: /give a place/, status: 2)
    expect(ril("type", "none.rb:1:1")).to have_attributes(err: /none.rb: No such file/, status: 2)
    expect(ril("type", "bad.rb:1:1")).to have_attributes(err: /\Aril: bad.rb:1:/, status: 2)
    expect(ril("type", "main.rb:9:1")).to have_attributes(err: /left out: bad.rb.*nothing was found/m, status: 1)
  end

  %w[graph rbs].each do |command|
    it "go on in #{command} past a file that does not parse, unless it is the only one" do
      write("bad.rb", "def")
      write("templates/model.rb", "class <%= name %>\nend\n")

      expect(ril(command)).to have_attributes(out: /total/, err: /\Aril: left out: bad.rb:1:.*\n\z/, status: 0)
      expect([ril(command, "bad.rb"), ril(command, "lib", "none.rb")].map(&:status)).to eq [2, 2]
    end
  end

  it "print signatures that rbs accepts" do
    FileUtils.cp(Dir["#{Programs::FIXTURES}/types/{classes,core,parameters}.rb"], folder)
    signatures = ril("rbs").out

    expect(signatures).to include "class Cart\n  def total: (::Integer rate) -> ::Float\n"
    expect(validate_rbs(signatures)).to have_attributes(status: 0)
  end

  it "draw the call graph, with names as text" do
    expect(ril("graph").out).to include("m0 [label=<Cart#&#60;&#60;>]", "m0 -> m1")
    expect(ril("graph", "--format", "svg").out).to include "Cart#&lt;&lt;"
  end
end
