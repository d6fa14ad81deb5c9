# frozen_string_literal: true

RSpec.describe "ril contracts rbs" do
  let(:block) { "{ (*untyped) -> untyped }" }

  def fixture(name) = File.read("#{Programs::FIXTURES}/#{name}.rb")

  def printed_for(source)
    write("main.rb", source)
    expect(ril("trace", "--", RbConfig.ruby, "main.rb")).to have_attributes(err: "", status: 0)
    ril("contracts", "rbs")
  end

  def run_checked(signatures, classes)
    write("sig/observed.rbs", signatures)
    ruby("-rrbs/test/setup", "main.rb", env: { "RBS_TEST_TARGET" => classes, "RBS_TEST_LOGLEVEL" => "error" })
  end

  def expect_rbs_to_accept(signatures, classes)
    expect(validate_rbs(signatures)).to have_attributes(status: 0)
    expect(run_checked(signatures, classes)).to have_attributes(out: ruby("main.rb").out, status: 0)
  end

  it "gives a block to a method that takes one" do
    signatures = printed_for(fixture("contracts/method_that_yields_gets_no_block")).out

    expect(signatures).to include("each_jar: () #{block} -> ::Integer", "run: () #{block}",
                                  "pass: (*untyped) #{block}")
    expect_rbs_to_accept(signatures, "Shelf")
    expect(run_checked(signatures.gsub(block, ""), "Shelf").err).to include "UnexpectedBlockError"
  end

  it "makes the block optional unless every call gave one" do
    signatures = printed_for(<<~RUBY).out
      class Shelf
        def initialize = (yield if block_given?)
        def never_given = block_given?
        def ignores = 1
        def plain = 1
        def outer = (def inner = yield)
        define_method(:made) { |&work| work.call }
        define_method(:from_proc, proc { |&work| work.call })
      end
      class Rack < Shelf; def initialize = super; end
      shelf = Shelf.new
      Rack.new { 1 }
      p shelf.never_given, shelf.ignores, shelf.ignores { 1 }, shelf.plain, shelf.outer
      p shelf.made { 1 }, shelf.from_proc { 1 }
    RUBY

    expect(signatures).to include("initialize: () ?#{block} -> void", "initialize: () #{block} -> void", "plain: () ->",
                                  "outer: () ->", *%w[never_given ignores made from_proc].map { "#{_1}: () ?#{block}" })
    expect_rbs_to_accept(signatures, "Shelf,Rack")
  end

  it "prints the methods of generic classes, and names that are not ASCII" do
    printed = printed_for(fixture("contracts/methods_left_out_of_the_rbs"))

    expect(printed.err).to eq ""
    expect(printed.out).to include("class Array[unchecked out Elem]", "def second:", "def only:", "def total:",
                                   "def `größe`:", "def plain:")
    expect_rbs_to_accept(printed.out, "Box")
    expect(run_checked(printed.out.sub("`größe`: () -> ::Integer", "`größe`: () -> nil"), "Box").err)
      .to include "ReturnTypeError"
  end

  it "adds overloads to a method of the core, and takes keywords that RBS cannot spell as a rest" do
    signatures = printed_for(<<~RUBY).out
      class Range; def bsearch(label) = label; end
      class Box
        def resize(first, größe:, höhe: 1, depth: 1) = größe
        def `(text) = text
      end
      p (1..2).bsearch(:a), Box.new.resize(1, größe: 1, höhe: 2, depth: 2.0)
      Box.new.send(:`, "a")
    RUBY

    expect(signatures).to include("bsearch: (::Symbol) -> ::Symbol\n    | ...", "depth: ::Float, **untyped)", "def `:")
    expect(validate_rbs(signatures)).to have_attributes(status: 0)
  end

  it "adds no overload to a method that only a library gives to a core module" do
    signatures = printed_for("module Enumerable\n  def to_set = 1\nend\n[].to_set\n").out

    expect(signatures).to include "def to_set: () -> ::Integer\n"
    expect(validate_rbs(signatures)).to have_attributes(status: 0)
  end

  it "warns of each method that it leaves out", :warnings do
    printed = printed_for(<<~'RUBY')
      class Größe; def a = 1; end
      class Box; define_method("a`b") { 1 }; end
      Größe.new.a; Box.new.send("a`b"); Class.new { def b = 1 }.new.b
    RUBY

    expect(printed.status).to eq 0
    expect(printed.err.lines(chomp: true)).to contain_exactly(
      "ril: Größe#a is left out: RBS cannot spell the name of its class",
      "ril: Box#a`b is left out: RBS cannot spell its name",
      "ril: #<Class>#b is left out: it belongs to a single object, or to a class without a name"
    )
    expect { RIL::Contracts.load("#{folder}/.ril-contracts.json").to_rbs }.to output(printed.err).to_stderr
  end

  it "opens a file that says nothing of blocks, and adds to it" do
    printed_for("def plain(a) = 1\ndef each = yield\nplain(1); each { 1 }")
    old = File.read("#{folder}/.ril-contracts.json").gsub(/^ *"block": .*\n/, "")
    write(".ril-contracts.json", old)

    expect(ril("contracts", "merge", ".ril-contracts.json").out).to eq old
    expect(ril("contracts", "rbs").out).to include("plain: (::Integer) ?#{block}", "each: () ?#{block}")
    expect(printed_for("def plain(a) = 1\ndef each = yield\nplain(:a)").out)
      .to include("plain: (::Integer | ::Symbol) -> ::Integer\n", "each: () ?#{block} -> ::Integer\n")
  end
end
