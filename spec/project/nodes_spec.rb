# frozen_string_literal: true

RSpec.describe RIL::Project, "in nodes" do
  let!(:shop) { write("lib/shop.rb", <<~RUBY) }
    module Shop
      LIMIT = 3
      class Jar
        attr_reader :label
        def initialize(label) = @label = label
        def shout = label.upcase
        def self.empty = new("")
        define_method(:weight) { 1 }
      end

      class Tin < Jar
        def shout = super
      end

      class Order < ActiveRecord::Base
        include Comparable
        def pay(card) = card.shout
      end
    end
  RUBY
  let!(:main) { write("main.rb", <<~RUBY) }
    jar = Shop::Jar.new("honey")
    jar.shout
    [jar].map(&:shout)
    jar.weight
    Shop::Tin.new("tea").shout
    Marshal.load("").shout
  RUBY
  let(:project) { described_class.new([folder]) }

  def call_at(path, line, name) = calls_in(project.program(path)).find { _1.line == line && _1.name == name }

  def calls_in(program) = program.root.descendants(RIL::Call)

  def callee_names(...) = project.callees(...).map(&:name)

  def places(nodes) = nodes.map { |node| [File.basename(node.program.path), node.line] }

  # The type of the last statement.
  def type_in(source)
    project.update(main, "#{source}.itself")
    project.type_of(calls_in(project.program(main)).last.receiver)
  end

  describe "programs and scopes" do
    it "are the same each time, however the path is spelled" do
      write("bad.rb", "def")

      expect(project.programs.map(&:path)).to eq [shop, main]
      expect(project.program("#{folder}/lib/../main.rb")).to eq project.programs.last
      expect([project.program("#{folder}/bad.rb"), project.program("none.rb")]).to eq [nil, nil]
      expect(project.scopes).to eq project.programs.flat_map(&:scopes)
    end

    it "are found by name" do
      names = ["Shop::Tin#shout", "Shop::Jar.empty", :pay, "none"].map { |name| project.scope(name)&.name }

      expect(names).to eq ["Shop::Tin#shout", "Shop::Jar.empty", "Shop::Order#pay", nil]
    end

    it "come from the text that the project holds, and follow its edits" do
      before = project.program(shop)
      project.scope("shout")
      project.update(main, "def added = 1")
      File.delete(main)

      expect(project.scope("added").program.source).to eq "def added = 1"
      expect(project.program(shop)).to eq before
    end
  end

  describe "#type_of" do
    it "gives the type of a statement, an operand and a parameter" do
      call = call_at(main, 2, :shout)
      nodes = [call, call.receiver, project.scope("Shop::Jar#initialize").parameters.first]

      expect(nodes.map { |node| project.type_of(node).to_s }).to eq %w[String Shop::Jar String]
    end

    it "gives nil for a node without a value" do
      expect(project.type_of(project.program(main).root)).to be_nil
    end

    it "gives one frozen object for equal answers" do
      first, second = [call_at(main, 2, :shout), call_at(shop, 6, :upcase)].map { |call| project.type_of(call) }

      expect(first).to be(second).and be_frozen
      expect([first.classes, first.classes.first, first.to_s, first.elements]).to all(be_frozen)
    end

    it "is not pruned by the limits of a question about a place" do
      hasty = described_class.new([folder], max_goals: 1, max_seconds: 0)

      expect(hasty.type_of(call_at(main, 2, :shout))).to have_attributes(to_s: "String", complete?: true)
    end

    it "follows an edit of another file" do
      call = call_at(main, 4, :weight)

      expect { project.update(shop, File.read(shop).sub("{ 1 }", "{ 1.5 }")) }
        .to change { project.type_of(call).to_s }.from("Integer").to("Float")
    end

    it "takes the nodes of another program with that path and source" do
      call = calls_in(RIL.parse_file(main)).find { _1.name == :weight }

      expect(project.type_of(call).to_s).to eq "Integer"
    end

    it "finds the same code in a program that has been rewritten" do
      guarded = RIL::NilGuard.new.rewrite(RIL.parse_file(main))
      call = calls_in(guarded).find { _1.name == :weight }

      expect([project.type_of(call).to_s, *callee_names(call)]).to eq %w[Integer Shop::Jar#weight]
    end

    it "refuses a node of another file or another text" do
      old = call_at(main, 2, :shout)
      project.type_of(old)
      project.update(main, "1")

      expect { project.type_of(old) }.to raise_error(RIL::UsageError, /another text for .*main.rb/)
      expect { project.type_of(RIL.parse("1").root) }.to raise_error(RIL::UsageError, /\(string\) is not a file/)
    end
  end

  describe "#callees" do
    it "gives a method with its place and its scope" do
      location = have_attributes(path: shop, line: 6, column: 8)

      expect(project.callees(call_at(main, 2, :shout)))
        .to match([have_attributes(name: "Shop::Jar#shout", location:, scope: project.scope("Shop::Jar#shout"))])
    end

    it "gives neither for a method of Ruby's own" do
      expect(project.callees(call_at(shop, 6, :upcase)))
        .to match [have_attributes(name: "String#upcase", location: nil, scope: nil)]
    end

    it "gives no scope for a method without a def" do
      callees = [call_at(shop, 6, :label), call_at(main, 4, :weight)].flat_map { |call| project.callees(call) }

      expect(callees.map { [_1.name, _1.location.line, _1.scope] })
        .to eq [["Shop::Jar#label", 4, nil], ["Shop::Jar#weight", 8, nil]]
    end

    it "sees through new, super and &:name" do
      expect(callee_names(call_at(main, 1, :new))).to eq ["Shop::Jar#initialize"]
      expect(callee_names(project.scope("Shop::Tin#shout").statements.grep(RIL::Super).first)).to eq ["Shop::Jar#shout"]
      expect(callee_names(call_at(main, 3, :map))).to eq %w[Array#map Shop::Jar#shout]
    end

    it "names the methods of a Struct by its class" do
      project.update(main, "Point = Struct.new(:x)\nclass Size < Struct.new(:w); end\nPoint.new(1).x + Size.new(2).w")

      expect(%i[new x w].flat_map { |name| callee_names(call_at(main, 3, name)) })
        .to eq %w[Point#initialize Point#x Size#w]
    end

    it "guesses from the name only when it is asked to" do
      expect(callee_names(call_at(main, 6, :shout))).to eq []
      expect(callee_names(call_at(main, 6, :shout), guesses: true)).to eq %w[Shop::Jar#shout Shop::Tin#shout]
    end

    it "gives one frozen list for equal answers" do
      first, second = [1, 5].map { |line| project.callees(call_at(main, line, :new)) }

      expect(first).to be(second).and be_frozen
    end

    it "gives a callee that outlives an edit of its file" do
      callee = project.callees(call_at(main, 2, :shout)).first
      project.update(shop, "")

      expect(callee.scope).to have_attributes(name: "Shop::Jar#shout")
    end
  end

  describe "#callers" do
    it "lists the calls in the order of the files" do
      shout = project.scope("Shop::Jar#shout")

      expect(places(project.callers(shout))).to eq [["shop.rb", 12], ["main.rb", 2], ["main.rb", 3]]
      expect(places(project.callers(shout, guesses: true) - project.callers(shout)))
        .to eq [["shop.rb", 17], ["main.rb", 6]]
      expect(project.callers(project.scope("Shop::Jar"))).to eq []
    end

    [false, true].each do |guesses|
      it "is the inverse of callees in a real library, with guesses: #{guesses}" do
        library = described_class.new(["#{Programs::STANDARD_LIBRARY}/optparse.rb"])
        inverse = Hash.new { |hash, scope| hash[scope] = [] }
        library.programs.first.root.descendants(RIL::Statement).each do |statement|
          library.callees(statement, guesses:).filter_map(&:scope).each { |scope| inverse[scope] << statement }
        end

        expect(inverse.size).to be > 30
        expect(library.scopes.reject { |scope| library.callers(scope, guesses:) == inverse[scope] }).to eq []
      end
    end
  end

  describe "#resolve" do
    {
      "module Shop; Jar; end" => "Shop::Jar",
      "module Shop; class Tin; LIMIT; end; end" => "Shop::LIMIT",
      "module Shop; ::String; end" => "String",
      "Short = Shop::Jar; Short" => "Shop::Jar",
      "kind = Shop; kind::LIMIT" => "Shop::LIMIT",
      "module Shop; Net::HTTP; end" => "Net::HTTP",
      "module Shop; Jar::Lid::Seal; end" => "Shop::Jar::Lid::Seal",
      "::Rails" => "Rails",
      "def f(kind) = kind::LIMIT" => nil,
      "module Shop; class Box; end; end" => "Shop::Box",
      "module Shop; Other = Jar; end" => "Shop::Other",
      "module Shop; ::TOP = 1; end" => "TOP",
      "Shop::SIZE = 1" => "Shop::SIZE"
    }.each do |source, name|
      it "gives #{name.inspect} for `#{source}`" do
        project.update(main, source)
        constants = project.program(main).root.descendants(RIL::Constant)
        constant = constants.find { _1.name == :Other } || constants.max_by { _1.location.end_column }

        expect(project.resolve(constant)).to eq name
      end
    end
  end

  describe "the index" do
    it "names ancestors outside the project as they are written" do
      expect(project.index.superclass("Shop::Order")).to eq "ActiveRecord::Base"
      # Rails makes these modules for each model.
      written = project.index.ancestors("Shop::Order").grep_v(/\AShop::Order::Generated/)
      expect(written.first(3)).to eq %w[Shop::Order Comparable ActiveRecord::Base]
      expect(project.index.ancestors("Shop::Tin")).to eq %w[Shop::Tin Shop::Jar Object Kernel BasicObject]
      expect(project.index.ancestors("None")).to eq []
    end
  end

  describe RIL::Type do
    let(:project) { RIL::Project.new([folder]) }

    it "tells what all its classes descend from, nil aside" do
      expect(type_in("(rand > 0.5 ? [1] : nil)").is?("Enumerable")).to be true
      expect(type_in("(rand > 0.5 ? [1] : 1)").is?("Enumerable")).to be false
      expect(type_in("nil").is?("Object")).to be false
      expect(type_in("Shop::Order.new").is?("::ActiveRecord::Base")).to be true
      expect(%w[Class Shop::Jar].map { |name| type_in("Shop::Jar").is?(name) }).to eq [true, false]
    end

    it "has an element for each type parameter, joined by position" do
      expect(type_in("{ a: [1] }").elements.map(&:to_s)).to eq %w[Symbol Array[Integer]]
      expect(type_in("(rand > 0.5 ? [1.5] : { a: 1 })").elements.map(&:to_s)).to eq ["Float | Symbol", "Integer"]
      expect(type_in("[[[1]]]").elements.first.elements.first.elements.map(&:to_s)).to eq ["untyped"]
      expect(type_in("1").elements).to eq []
    end

    it "doubts the elements of an incomplete type" do
      expect(type_in("(rand > 0.5 ? [1] : Marshal.load(''))").elements.map(&:to_s)).to eq ["Integer | untyped"]
    end

    it "has them at a place too" do
      expect(project.type_at(main, 3, 6)).to eq(project.type_of(call_at(main, 3, :map)))
        .and have_attributes(elements: [have_attributes(classes: ["String"])])
    end

    it "sees elements when it is compared" do
      expect(["[1]", "['a']", "[2, 3]"].map { |source| type_in(source) }.uniq.map(&:to_s))
        .to eq %w[Array[Integer] Array[String]]
    end

    it "can be made by hand, and marshalled" do
      made = RIL::Type.new(["Integer"], true, false, "Integer")
      copy = Marshal.load(Marshal.dump(type_in("[1]")))

      expect([made == type_in("1"), made.is?("Integer")]).to eq [true, true]
      expect([copy == type_in("[1]"), copy.is?("Enumerable"), copy.is?("Hash")]).to eq [true, true, false]
    end
  end

  it "serves many threads at once, while another file is edited" do
    call = call_at(main, 2, :shout)
    threads = Array.new(4) do |number|
      Thread.new(project) do |shared|
        Array.new(10) { shared.update("#{folder}/t#{number}.rb", _1.to_s) && shared.callees(call).first.scope }
      end
    end

    expect(threads.flat_map(&:value).uniq).to eq [project.scope("Shop::Jar#shout")]
  end

  it "answers in the child of a fork, and under a collector that runs at every step" do
    script = <<~RUBY
      project = RIL::Project.new(["."])
      call = project.program("main.rb").root.descendants(RIL::Call).find { _1.name == :map }
      project.type_of(call.receiver)
      Process.wait(fork do
        GC.stress = true
        scope = project.callees(call).last.scope
        puts [project.type_of(call).elements.first, project.callers(scope).size].join(" ")
        GC.stress = false
      end)
    RUBY

    expect(ruby("-rril", "-e", script)).to have_attributes(out: "String 3\n", err: "")
  end

  it "says what a question takes" do
    script = "%i[type_of callees callers resolve].each { |name| RIL::Project.new([]).public_send(name, 1) rescue p $! }"

    expect(ruby("-rril", "-e", script).out.scan(/UsageError: \w+ takes (.*), not 1/).flatten)
      .to eq ["a node", "a call", "a scope", "a constant"]
  end
end
