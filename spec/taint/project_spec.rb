# frozen_string_literal: true

RSpec.describe RIL::Taint, "across methods" do
  let(:taint) { described_class.new(sources: :source, sinks: :sink, sanitizers: :clean) }

  def expect_marked_sinks(source, with: taint)
    expect(with.flows(RIL.parse(source)).map { _1.sink.line }.uniq).to eq lines_marked(source)
  end

  def taint_with(**options) = described_class.new(sources: :source, sinks: :sink, **options)

  Dir.glob("#{Programs::FIXTURES}/taint/*.rb").each do |path|
    it("is right about #{File.basename(path, ".rb").tr("_", " ")}") { expect_marked_sinks(File.read(path)) }
  end

  it "keeps two objects, two fields and two keys apart" do
    expect_marked_sinks <<~RUBY
      class Pair
        attr_accessor :left, :right
        def initialize(left, right) = (@left, @right = left, right)
      end
      def second(options) = options[:second]
      one = Pair.new(source, "a")
      other = Pair.new("a", "b")
      sink(one.left) # expect
      sink(one.right)
      sink(other.left)
      sink(second({ first: source, second: "a" }))
      sink(second({ first: "a", second: source })) # expect
      def take(*args) = (first = args.shift; sink(args.shift); first)
      sink(take(source, "a")) # expect
      one.left = "a"
      sink(one.left)
    RUBY
  end

  it "takes the verdict of a predicate, and of a method that raises" do
    expect_marked_sinks <<~RUBY
      NAMES = %w[a b].freeze
      def known?(name) = !name.nil? && NAMES.include?(name.to_s)
      def almost?(name) = NAMES.include?(name) || name.size < 9
      def check!(name) = known?(name) || raise("unknown")
      def guarded(name) = (sink(name) if known?(name))
      def leaky(name) = (sink(name) if almost?(name)) # expect
      def checked(name) = (check!(name); sink(name))
      def keyed(options) = (sink(options[:a]) if known?(options[:a]))
      def other_key(options) = (sink(options[:b]) if known?(options[:a])) # expect
      def replaced(name) = known?(name) && (name = source; sink(name)) # expect
      [source].each { guarded(_1); leaky(_1); keyed(_1); other_key(_1); replaced("a"); checked(_1) }
    RUBY
  end

  it "takes no list for a test that may itself be tainted" do
    expect_marked_sinks <<~RUBY
      def pick(list, name) = (sink(name) if list.include?(name)) # expect
      pick([source], source)
    RUBY
  end

  it "lets booleans, numbers and harmless characters carry nothing" do
    source = <<~'RUBY'
      text = source
      sink(text.empty?, text.size + 1, Integer(text), text[/\d+/])
      sink(text) if text.match?(/\A\d+\z/)
      sink(text) if text.match?(/^\d+$/) # expect
      sink(text) if text.match?(/\A\w+\z/) # expect word
      sink(text.gsub(/\W/, "")) # expect word
    RUBY

    expect_marked_sinks(source)
    expect_marked_sinks(source.gsub("# expect word", ""), with: taint_with(harmless: "a-zA-Z0-9_"))
  end

  it "gives an exception only to the clauses that rescue its class" do
    expect_marked_sinks <<~RUBY
      class Lost < StandardError; end
      class Late < StandardError; end
      def find = raise(Lost, source)
      begin
        find
      rescue Late => e
        sink(e.message)
      rescue StandardError => e
        sink(e.message) # expect
      end
    RUBY
  end

  it "joins the methods that only code outside can call" do
    expect_marked_sinks <<~RUBY
      class Form
        def read = @text = source
        def show = sink(@text) # expect
        def title = sink(@title)
      end
    RUBY
  end

  it "reaches a sink by position, by keyword, by receiver, or as a text" do
    sinks = { first: 0, rest: (1..), named: :path, own: :receiver, query: { text: 0 } }

    expect_marked_sinks(<<~'RUBY', with: taint_with(sinks:))
      first(source, 1) # expect
      first(1, source)
      rest(1, 2, source) # expect
      rest(source, 2)
      named(path: source) # expect
      named(mode: source)
      source.own # expect
      "a".own(source)
      query("a = #{source}") # expect
      query(["a = #{source}", 1]) # expect
      query(["a = ?", source], source)
      query({ a: source })
      first(*["a = ?", *[source]])
      list = ["a = ?"] << source
      first(*list)
      first(*list.drop(1)) # expect
    RUBY
  end

  it "knows a method by its owner" do
    sinks = ["Kernel#system", "File.re*", "Shell#run", "Missing::Gem.call", "#send_mail"]

    expect_marked_sinks(<<~RUBY, with: taint_with(sinks:))
      class Shell; def run(text) = text; end
      class Bash < Shell; def run(text) = text; end
      class Race; def run(text) = system(text); def system(text) = text; def send_mail(text) = text; end
      system(source) # expect
      File.readlines(source) # expect
      File.basename(source)
      Bash.new.run(source) # expect
      Race.new.run(source)
      Missing::Gem.call(source) # expect
      unknown.send_mail(source) # expect
      Race.new.send_mail(source)
    RUBY
  end

  context "with several files" do
    let(:project) do
      project_of("a.rb" => "def show(text)\n  sink(text)\nend\n",
                 "b.rb" => "require_relative 'a'; text = source\ntext = garble(text)\nshow(text)\n")
    end

    it "gives a path through them, and says which calls it has assumed" do
      flow, = taint.flows(project)

      expect(flow.to_s).to eq "a.rb:2:3: b.rb:1 -> b.rb:2 -> b.rb:3 -> line 1 -> line 2"
      expect(flow.unresolved.map(&:name)).to eq [:garble]
      expect(flow.source).to eq call_of(project.program("b.rb").scopes.first, :source)
    end

    it "takes lambdas and nodes as matchers" do
      garbling = call_of(project.program("b.rb").scopes.first, :garble)

      expect(taint_with(sinks: ->(node) { node in RIL::Call(name: :sink) }).flows(project).size).to eq 1
      expect(taint_with(sanitizers: [garbling]).flows(project)).to be_empty
    end

    it "goes no further than max_steps" do
      expect([3, 9].map { taint_with(max_steps: _1).flows(project).size }).to eq [0, 1]
    end

    it "follows an edit" do
      before = taint.flows(project).size
      project.update("a.rb", "def show(text) = sink(clean(text))")

      expect([before, taint.flows(project).size]).to eq [1, 0]
    end
  end

  it "keeps a taint from spreading through vague objects in a large project" do
    expect_marked_sinks <<~RUBY
      class Ballast; #{Array.new(2100) { "def m#{_1} = 1; " }.join}end
      class Report
        def initialize(title) = @title = title
        def show = sink(@title) # expect
        def rows = sink(@rows, columns)
        def count = "1"
      end
      Report.new(source).show
      report = unknown? ? Report.new("a") : build(source)
      report.rows
      sink(Report.new(source), (unknown? ? Report.new(source) : other).count)
    RUBY
  end

  it "follows a chain of 3,000 methods, and keeps the ends of its path" do
    chain = Array.new(3000) { "def m#{_1}(text) = m#{_1 + 1}(text)\n" }.join
    flow, = taint.flows(RIL.parse("#{chain}def m3000(text) = sink(text)\nm0(source)\n"))

    expect([flow.path.first.line, flow.path.last.line, flow.path.size < 300]).to eq [3002, 3001, true]
  end

  it "ends on blocks and loops that nest deeply" do
    opening = "list.each { while more do b = [a]; a = b.first; " * 30

    expect_marked_sinks("a = source\n#{opening}\nsink(a) # expect\n#{"end }" * 30}")
  end

  it "refuses what is no position, and no list of characters" do
    expect { taint_with(harmless: "z-a") }.to raise_error(RIL::UsageError, /not "z-a"/)
    expect { taint_with(sinks: { run: -1 }) }.to raise_error(RIL::UsageError, /not at -1/)
  end
end
