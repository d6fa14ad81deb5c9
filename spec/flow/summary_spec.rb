# frozen_string_literal: true

RSpec.describe RIL::Dataflow::Summary do
  # The names of all calls that a scope leads to. It notes which scopes it is asked about.
  let(:reach) do
    Class.new(described_class) do
      def asked = @asked ||= []

      def initial(_scope) = Set[]

      def summarize(scope)
        asked << scope.name.delete_prefix("Clock#")
        scope.statements.grep(RIL::Call).flat_map { [_1.name, *summaries_of(_1).flat_map(&:to_a)] }.to_set
      end
    end
  end
  let(:project) do
    project_of("lib/a.rb" => "class Clock\ndef top = even\ndef even = odd\ndef alone = print\nend",
               "lib/b.rb" => "class Clock\ndef odd = even && leaf\ndef leaf = sleep\nend")
  end

  def variant(&) = Class.new(reach, &).new

  it "crosses files, and solves a cycle to its fixpoint" do
    summaries = reach.new.solve(project)

    expect(summaries[project.scope("even")]).to eq Set[:odd, :even, :leaf, :sleep]
    expect(summaries.of(call_of(project.scope("odd"), :leaf))).to eq [Set[:sleep]]
    expect(summaries.of(call_of(project.scope("leaf"), :sleep))).to eq []
  end

  it "summarizes on demand, callees first, and again only within the cycle" do
    problem = reach.new
    summaries = problem.solve(project)
    2.times { summaries[project.scope("top")] }

    expect([problem.asked.first, problem.asked.last]).to eq %w[leaf top]
    expect(problem.asked.tally.slice("leaf", "top", "alone")).to eq("leaf" => 1, "top" => 1)
  end

  it "keeps its summaries from a problem that changes them" do
    greedy = variant do
      def summarize(scope) = super.tap { scope.statements.each { |call| summaries_of(call).each(&:clear) } }
    end

    expect(greedy.solve(project)[project.scope("top")]).to include :sleep
  end

  it "lets a problem within a scope read summaries" do
    inner = Class.new(RIL::Dataflow::Forward) do
      attr_accessor :outer

      def initial(_scope) = false
      def join(a, b) = a || b
      def transfer(fact, node) = fact || (node in RIL::Call(name: :sleep)) || outer.summaries_of(node).any?
    end
    sleeps = variant do
      def initial(_scope) = false
      define_method(:summarize) { |scope| inner.new.tap { _1.outer = self }.solve(scope).at_exit }
    end
    summaries = sleeps.solve(project)

    expect(%w[top alone].map { summaries[project.scope(_1)] }).to eq [true, false]
  end

  it "goes on after an exception or a throw" do
    problem = variant do
      def summarize(scope)
        super.tap { asked.size == 2 ? raise("once") : (throw(:out) if asked.size == 3) }
      end
    end
    summaries = problem.solve(project)

    expect { summaries[project.scope("top")] }.to raise_error("once")
    expect { summaries[project.scope("top")] }.to throw_symbol(:out)
    expect(summaries[project.scope("top")]).to eq Set[:even, :odd, :leaf, :sleep]
  end

  context "with summaries that grow for ever" do
    let(:depth) do
      Class.new(described_class) do
        def initial(_scope) = 0
        def summarize(scope) = 1 + scope.statements.flat_map { summaries_of(_1) }.max.to_f
      end
    end

    it "says where it does not converge" do
      expect { depth.new.solve(project)[project.scope("top")] }
        .to raise_error(RIL::ConvergenceError, /does not converge in Clock#(odd|even) \(lib.[ab]\.rb:\d\)/)
    end

    it "widens in cycles alone" do
      summaries = Class.new(depth) { def widen(_old, _new) = Float::INFINITY }.new.solve(project)

      expect(%w[leaf top].map { summaries[project.scope(_1)] }).to eq [1, Float::INFINITY]
    end
  end

  it "needs no deep stack for a chain of 10,000 calls, even in a Fiber" do
    chain = project_of("a.rb" => "#{Array.new(10_000) { "def m#{_1} = m#{_1 + 1}\n" }.join}def m10000 = sleep\n")
    sleeps = variant do
      def initial(_scope) = false
      def summarize(scope) = scope.statements.grep(RIL::Call).any? { _1.name == :sleep || summaries_of(_1).any? }
    end

    expect(Fiber.new { sleeps.solve(chain)[chain.scope("m0")] }.resume).to be true
  end

  it "keeps its summaries under GC.stress" do
    summaries = reach.new.solve(project)
    scope = project.scope("leaf")
    begin
      GC.stress = true
      found = summaries[scope]
    ensure
      GC.stress = false
    end

    expect(found).to eq Set[:sleep]
  end

  it "says what is missing, and when it is asked outside a solution" do
    expect { Class.new(described_class).new.solve(project) }.to raise_error(RIL::UsageError, /initial and summarize/)
    expect { reach.new.summaries_of(call_of(project.scope("top"), :even)) }.to raise_error(RIL::UsageError, /not being/)
  end
end
