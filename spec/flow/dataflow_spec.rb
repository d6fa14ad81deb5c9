# frozen_string_literal: true

RSpec.describe RIL::Dataflow do
  let(:assigned) do
    Class.new(RIL::Dataflow::Forward) do
      def initial(_scope) = Set[]
      def join(first, second) = first | second
      def transfer(fact, statement) = fact | statement.writes
    end
  end
  let(:counter) do
    Class.new(RIL::Dataflow::Forward) do
      def initial(_scope) = 0
      def join(first, second) = [first, second].max
      def transfer(fact, _statement) = fact + 1
    end
  end
  let(:looping) { scope_of("def m\n  a = 1\n  b = f while g\n  h\nend") }

  it "gives the facts on both sides of a statement and at the exits" do
    facts = assigned.new.solve(scope = scope_of("a = 1\nb = f\nreturn\nc = 3"))

    expect(scope.statements.map { [facts.before(_1), facts.after(_1)] })
      .to eq [[Set[], Set[:a]], [Set[:a], Set[:a, :b]], [Set[:a, :b], Set[:a, :b]], [nil, nil]]
    expect(facts).to have_attributes(at_entry: Set[], at_exit: Set[:a, :b], at_raised: Set[:a])
  end

  it "lets a problem change the fact that it is given" do
    assigned.define_method(:transfer) { |fact, statement| fact.merge(statement.writes) }

    expect(assigned.new.solve(looping).before(looping.statements.first)).to eq Set[]
  end

  it "leaves alone a fact that the problem has kept, and one that the caller changes", :aggregate_failures do
    kept = []
    assigned.define_method(:transfer) { |fact, statement| (kept << fact).last.merge(statement.writes) }
    facts = assigned.new.solve(scope = scope_of("f\ng\na = 1"))
    facts.before(scope.statements.first) << :mine

    expect(kept).to eq [Set[], Set[], Set[:a]]
    expect(facts.after(scope.statements[1])).to eq Set[]
  end

  [Set[:a], { a: 1 }, [:a], 0, nil].each do |start|
    it "asks once for each statement while the fact stays #{start.inspect}" do
      asked = []
      assigned.define_method(:initial) { |_scope| start }
      assigned.define_method(:join) { |first, _second| first }
      assigned.define_method(:transfer) { |fact, statement| fact.tap { asked << statement } }
      assigned.new.solve(scope = scope_of("a = 1\nkeep { a = g(a) }\nbegin\nf while h\nensure\ni\nend"))

      expect(asked.tally).to include(call_of(scope, :g) => 1).and have_attributes(values: all(eq(1)))
    end
  end

  {
    "order" => [Set[1, 2], Set[2, 1], :to_a],
    "class of a value" => [{ a: 1 }, { a: 1.0 }, :inspect],
    "class of an element" => [[1], [1.0], :inspect],
    "default" => [{}, Hash.new(0), :default],
    "way to compare" => [Set[], Set[].compare_by_identity, :compare_by_identity?]
  }.each do |difference, (start, result, reader)|
    it "tells apart facts that differ only in their #{difference}" do
      assigned.define_method(:initial) { |_scope| start }
      assigned.define_method(:transfer) { |_fact, _statement| result }

      expect(assigned.new.solve(scope_of("a = 1")).at_exit.public_send(reader)).to eq result.public_send(reader)
    end
  end

  it "joins equal facts that come by different paths" do
    counter.define_method(:initial) { |_scope| 1 }
    counter.define_method(:join) { |first, second| first + second }
    counter.define_method(:transfer) { |paths, _statement| paths }

    expect(counter.new.solve(scope_of("if @a then b = 1 else b = 2 end\n" * 3)).at_exit).to eq 8
  end

  it "goes on when it has more facts than it remembers" do
    assigned.define_method(:initial) { |_scope| Array.new(300_000, 0) }
    assigned.define_method(:transfer) { |fact, statement| fact.tap { fact[statement.line] = 1 } }

    expect(assigned.new.solve(scope_of("a = 1\n" * 9)).at_exit.sum).to eq 9
  end

  it "shows branch each operand of a condition, and only on the paths that test it" do
    problem = Class.new(assigned) do
      def join(first, second) = first & second
      def branch(fact, condition, truthy) = fact << [condition.origin.name, truthy]
    end
    facts = problem.new.solve(scope = scope_of("if a? && b? then f else g end"))

    expect(%i[f g].map { facts.before(call_of(scope, _1)).grep(Array) }).to eq [[[:a?, true], [:b?, true]], []]
  end

  it "sees what a kept block writes during a later call, and nothing before the block is made" do
    problem = Class.new(RIL::Dataflow::Forward) do
      def initial(_scope) = {}
      def join(first, second) = first.merge(second) { |_, left, right| left | right }
      def transfer(fact, statement) = fact.merge(statement.writes.to_h { [_1, Set[statement.line]] })
    end
    facts = problem.new.solve(scope = scope_of("a = 1\nf\nkeep { a = 3 }\na = 4\nb = 5\ng\nb = 7\nh\nlast"))

    expect(%i[keep g last].map { facts.before(call_of(scope, _1)).slice(:a, :b) })
      .to eq [{ a: Set[1] }, { a: Set[4], b: Set[5] }, { a: Set[3, 4], b: Set[7] }]
  end

  it "stays sound when there are too many kept blocks to copy" do
    scope = scope_of("a = 1\n#{"keep { g(a) }\n" * 150}a = 2\nf\n")
    problem = Class.new(RIL::Dataflow::GenKill) do
      direction :backward
      def gen(statement) = statement.reads
      def kill(statement) = statement.writes
    end

    expect(problem.new.solve(scope).after(statement_at(scope, 152))).to eq Set[:a]
  end

  it "names a problem that does not converge" do
    stub_const("Counter", counter)

    expect { Counter.new.solve(looping) }.to raise_error(RIL::ConvergenceError, /Counter does not converge in Object#m/)
  end

  it "stops a problem whose facts explode" do
    problem = Class.new(assigned) do
      def initial(_scope) = [1]
      def join(first, second) = first + second
      def transfer(fact, _statement) = fact + fact
    end

    expect { problem.new.solve(looping) }.to raise_error(RIL::ConvergenceError, /a fact of size/)
  end

  it "converges with widen" do
    counter.define_method(:widen) { |old, new| new > old ? Float::INFINITY : old }

    expect(counter.new.solve(looping).at_exit).to eq Float::INFINITY
  end

  it "lets an exception and a throw pass", :aggregate_failures do
    expect do
      Class.new(assigned) do
        def join(*) = raise(IOError, "mine")
      end.new.solve(looping)
    end.to raise_error(IOError, "mine")
    expect(catch(:found) do
             Class.new(assigned) do
               def transfer(_, it) = throw(:found, it.line)
             end.new.solve(looping)
           end).to eq 2
  end

  it "names the statement for which transfer gives nil" do
    assigned.define_method(:transfer) { |fact, statement| fact if statement.is_a?(RIL::Assign) }

    expect { assigned.new.solve(scope_of("a = 1\nf")) }.to raise_error(RIL::UsageError, /transfer gave nil for .*:2 f/)
  end

  it "takes nil for a fact in a problem that starts from it" do
    problem = Class.new(assigned) do
      def initial(_scope) = nil
      def join(first, second) = first || second
      def transfer(_fact, statement) = statement.writes.first
    end

    expect(problem.new.solve(scope_of("a = 1; f; b = 2")).at_exit).to eq :b
  end

  it "says which methods are missing" do
    expect do
      Class.new(RIL::Dataflow::Backward).new.solve(looping)
    end.to raise_error(RIL::UsageError, /initial and join and/)
  end

  it "keeps its facts under GC.stress and compaction" do
    expect(ruby("-rril", "-e", <<~RUBY)).to have_attributes(out: "a b\n", status: 0)
      class Names < RIL::Dataflow::Forward
        def initial(_) = []
        def join(a, b) = (a | b).sort
        def transfer(fact, statement) = (GC.compact if statement.writes == [:b]; join(fact, statement.writes.map(&:to_s)))
      end
      scope = RIL.parse("a = 1; b = a while @c").scopes.first
      Names.new.solve(scope)
      GC.stress = true
      facts = Names.new.solve(scope)
      GC.stress = false
      GC.verify_compaction_references(toward: :empty)
      puts facts.at_exit.join(" ") if scope.statements.first.is_a?(RIL::Assign)
    RUBY
  end

  describe RIL::Dataflow::GenKill do
    it "asks once for each statement" do
      asked = []
      Class.new(described_class) { define_method(:gen) { |statement| (asked << statement).last(1) } }.new.solve(looping)

      expect(asked).to eq looping.statements
    end

    it "inherits its settings and starts from initial" do
      parent = Class.new(described_class) { meet :intersection }
      problem = Class.new(parent) do
        def initial(scope) = scope.locals
        def kill(statement) = statement.writes
      end

      expect(problem.new.solve(scope_of("a = 1 if @c; b = 2 if false")).at_exit).to eq Set[:b]
    end

    it "refuses an unknown setting" do
      expect { Class.new(described_class) { direction :up } }.to raise_error(RIL::UsageError, /:forward or :backward/)
    end
  end
end
