# frozen_string_literal: true

require_relative "../../examples/constant_propagation"

RSpec.describe "blocks in users' problems" do
  # A fact maps each local to the lines that may have stored its value.
  let(:lines) do
    Class.new(RIL::Dataflow::Forward) do
      def initial(_scope) = {}
      def join(first, second) = first.merge(second) { |_, left, right| left | right }
      def transfer(fact, statement) = fact.merge(statement.writes.to_h { [_1, Set[statement.line]] })
    end
  end
  let(:called) do
    Class.new(RIL::Dataflow::GenKill) { def gen(statement) = statement.is_a?(RIL::Call) ? [statement.name] : [] }
  end
  let(:surely_called) { Class.new(called) { meet :intersection } }

  def before(name, problem, source)
    scope = scope_of(source)
    problem.new.solve(scope).before(call_of(scope, name))
  end

  describe "block_runs" do
    {
      once: ["a.tap {}", "a.then {}", "@lock.synchronize {}", "File.open(a.b) {}", "::Dir.mktmpdir {}"],
      during: ["a.each {}", "a.map {}", "loop {}", "catch(:a) {}", "User.transaction {}", "Array.new(3) {}",
               "a.lazy.to_a.map {}"],
      later: ["keep {}", "a.open {}", "Hash.new {}", "a.chunk_while {}", "a.lazy.map {}", "a.lazy.take(2).select {}",
              "b = a.lazy; c = b; c.map {}", "def each = 1; a.each {}"]
    }.each do |answer, sources|
      sources.each do |source|
        it "is #{answer} for `#{source}`" do
          call = RIL.parse(source).root.descendants(RIL::Block).last.parent

          expect([lines.new.block_runs(call), called.new.block_runs(call)]).to eq [answer, answer]
        end
      end
    end

    it "keeps an iterator's block away from later calls" do
      source = "f = File.open(x); xs.%s { f.puts(_1) }; f.close; log"

      expect(%w[each keep].map { before(:puts, called, format(source, _1)).include?(:close) }).to eq [false, true]
    end

    it "knows that a block has run, and only once, when the answer is once" do
      source = "a.%s { first; second }; last"
      facts = %w[tap each].map { format(source, _1) }.map do |code|
        [before(:last, surely_called, code), before(:first, called, code)].map { _1.include?(:second) }
      end

      expect(facts).to eq [[true, false], [false, true]]
    end

    it "lets an exception pass a call that runs its block once" do
      expect(%w[tap each].map { before(:last, called, "a.#{_1} { raise }; last").nil? }).to eq [true, false]
    end

    it "takes a problem's own answers" do
      [lines, surely_called].each do |problem|
        problem.define_method(:block_runs) { |call| call.name == :guarded ? :once : super(call) }
      end
      source = "a = 1\nguarded { a = work }\nlast"

      expect([before(:last, lines, source)[:a], before(:last, surely_called, source)])
        .to eq [Set[2], Set[:guarded, :work]]
    end

    it "refuses any other answer" do
      lines.define_method(:block_runs) { |_call| :twice }

      expect { before(:f, lines, "f {}") }.to raise_error(RIL::UsageError, /:once, :during or :later, not :twice/)
    end
  end

  describe "a block's own locals" do
    %w[each keep tap].each do |method|
      it "start unassigned in each run of #{method}" do
        expect(before(:use, lines, "rows.#{method} do\n use\n t = 1\nend")).not_to include(:t)
      end

      it "are changed by no other run of #{method}" do
        source = "n = 0\nrows.#{method} do\n t = 1\n log\n use(t)\n t = n = 2\nend"

        expect(before(:use, lines, source)[:t]).to eq Set[3]
      end

      it "leave an outer local of the same name alone under #{method}" do
        source = "t = n = 1\nrows.#{method} { |t| n = t }\nt = 3 if f\nuse(t)"

        expect(before(:use, lines, source)[:t]).to eq Set[1, 3]
      end
    end

    %w[break return raise next].each do |jump|
      it "end with the run at a #{jump}" do
        source = "def m(t)\n t = 2\n each { |t| #{jump} }\nensure\n use(t)\nend"

        expect(before(:use, lines, source)[:t]).to eq Set[2]
      end
    end

    it "are apart from those of a kept block" do
      source = "n = 0\nkeep { t = n = 2 }\neach do\n t = 4\n log\n use(t)\nend"

      expect(before(:use, lines, source).slice(:t, :n)).to eq(t: Set[4], n: Set[1, 2])
    end

    it "are apart in a backward problem" do
      bits = Class.new(RIL::Dataflow::GenKill) do
        direction :backward
        def gen(statement) = statement.reads
        def kill(statement) = statement.writes
      end
      sets = Class.new(RIL::Dataflow::Backward) do
        def initial(_scope) = Set[]
        def join(first, second) = first | second
        def transfer(fact, statement) = (fact - statement.writes) | statement.reads
      end
      source = "a = 1; first; tap { |a| b = f(b) }; g(a)"

      expect([bits, sets].map { named(before(:first, _1, source)) }).to eq [[:a]] * 2
    end

    it "are not mistaken for methods of their names" do
      expect(before(:last, called, "each { |name| user.name }; last")).to include(:name)
    end

    it "keep their constants" do
      source = "def m(rows)\n keep do\n k = 1\n log(rows)\n use(k)\n k = 2\n end\nend"

      expect(before(:use, ConstantPropagation, source)).to eq(k: 1)
    end

    it "keep their taint" do
      source = "def m(rows) = rows.%s { text = 'a'; log(rows); sink(text); text = source; rows = [] }"
      taint = RIL::Taint.new(sources: :source, sinks: :sink)

      expect(%w[each keep].flat_map { taint.flows(scope_of(format(source, _1))) }).to eq []
    end
  end
end
