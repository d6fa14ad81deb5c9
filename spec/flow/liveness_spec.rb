# frozen_string_literal: true

RSpec.describe "liveness" do
  gen_kill = Class.new(RIL::Dataflow::GenKill) do
    direction :backward
    meet :union
    def gen(statement) = statement.reads
    def kill(statement) = statement.writes
  end
  with_sets = Class.new(RIL::Dataflow::Backward) do
    def initial(_scope) = Set[]
    def join(first, second) = first | second
    def transfer(fact, statement) = (fact - statement.writes) | statement.reads
  end
  analyses = { "natively" => :liveness.to_proc, "by GenKill" => gen_kill.new.method(:solve),
               "by Backward" => with_sets.new.method(:solve) }

  # A comment gives the locals that are live before the first statement of its line and, after a bar, after the last.
  def check(analysis, source)
    marks = source.lines.map { _1[/# (.*)/, 1] }
    scopes = RIL.parse(source).scopes.reverse
    actual = marks.map.with_index(1) do |mark, line|
      mark && live_on(line, scopes.find { statement_at(_1, line) }, analysis)
    end
    expect(actual).to eq marks
  end

  def live_on(line, scope, analysis)
    facts = analysis.call(scope)
    first = statement_at(scope, line)
    last = first.parent.children.grep(RIL::Statement).reverse.find { _1.line == line }
    [*named(facts.before(first)), "|", *named(facts.after(last))].join(" ")
  end

  {
    "the paper's sequence" => <<~RUBY,
      a = 1     # | a
      puts a    # a |
      b = 2     # | b
      a = b + 1 # b | a b
      puts b    # a b | a
      puts a    # a |
    RUBY
    "the paper's if" => <<~RUBY,
      a = 1       # | a
      b = 2       # a | a b
      c = 3       # a b | a b c
      if a < b    # a b c | c d
        d = a + b # a b | b d
        c = b * 2 # b d | c d
      else
        d = a - c # a c | c d
        b = 3     # c d | c d
      end
      puts d      # c d | c
      c.to_s      # c |
    RUBY
    "the paper's case" => <<~RUBY,
      a = 4       # | a
      b = 2       # a | a b
      c = 2       # a b | a b c
      d = 4       # a b c | a b c d
      case b
      when c
        b = 3     # a d | a b d
        a = a + 1 # a b d | a b d
        c = d - b # a b d | a b c
      when d
        a.to_s    # a b c | a b c
      else
        a = 3     # | a
        b = 9     # a | a b
        c = 10    # a b | a b c
      end
      a.to_s      # a b c | b c
      b.to_s      # b c | c
      c.to_s      # c |
    RUBY
    "the paper's for, whose collection is read once" => <<~RUBY,
      a = 1 # | a
      b = 2 # a | a b
      c = 3 # a b | a b c
      d = 4 # a b c | a b c d
      for i, j in [[a, b], [c, d], [1, 2]] # a b c d |
        a = i + j # i j | a
        puts a    # a |
      end
    RUBY
    "the paper's while" => <<~RUBY,
      a = 1            # | a
      guard = 7        # a | a guard
      while guard < 10 # a guard | a guard
        a.to_s         # a guard | a guard
        a = a + 1      # a guard | a guard
      end
      a.to_s           # a guard | guard
      guard.to_s       # guard |
    RUBY
    "the paper's euclide" => <<~RUBY,
      def euclide(a, b)
        while b != 0      # a b | a
          a, b = b, a % b # a b | a b
        end
        return a          # a |
      end
      i = 30              # | i
      j = 56              # i | i j
      k = euclide(i, j)   # i j | k
      puts k              # k |
    RUBY
    "the paper's yield" => <<~RUBY,
      def fun
        a = 1           # | a
        b = yield a + 1 # a | a b
        puts b          # a b | a b
        return b + a    # a b |
      end
    RUBY
    "an exception, which comes before the write" => <<~RUBY,
      a = 1   # | a
      begin
        a = f # a | a
      rescue
        g(a)  # a | a
      end
      g(a)
    RUBY
    "an endless loop" => "a = 1 # | a\nb = a while true\n",
    "a block that is kept" => <<~RUBY,
      a = 1       # |
      a = 2       # | a
      keep { a }
      a = 3       # |
      a = 4       # | a
      b = 1       # a | a
      f
      b = 2       # a | a b
      g(b)
    RUBY
    "what a kept block writes" => <<~RUBY,
      a = 1
      keep do
        a = 2 # | a
        nil
      end
      a = 3
      f
      g(a)
    RUBY
    "a binding that is kept" => "a = 1 # | a\nkeep(binding)\na = 2 # | a\nf\n"
  }.each do |title, source|
    analyses.each { |how, analysis| it("follows #{title} #{how}") { check(analysis, source) } }
  end

  it "has only a live at the break of euclide" do
    scope = scope_of("def euclide(a, b)\n  a, b = b, a % b while b != 0\n  a\nend")

    expect(scope.liveness.before(scope.statements.grep(RIL::Break).first)).to eq Set[:a]
  end

  it "tells a parameter of a block from the local that it hides" do
    scope = scope_of("a = 1\nf { |a| g(a) }")

    expect(scope.liveness.after(scope.statements.first)).to eq Set[]
  end

  it "follows more temporaries than its bit sets hold" do
    calls = Array.new(400) { "f(a.g) || b" }.join(", ")
    scope = scope_of("def m(a, b)\n  b = [h, begin; [#{calls}]; rescue; a; end] while a\nend")
    expected = gen_kill.new.solve(scope)
    sample = scope.statements.each_slice(23).map(&:first)

    expect(sample.map { [scope.liveness.before(_1), scope.liveness.after(_1)] })
      .to eq(sample.map { [expected.before(_1), expected.after(_1)] })
  end

  it "needs little memory for a literal of 100,000 calls", if: File.exist?("/proc/self/status") do
    live, kilobytes = ruby("-rril", "-e", <<~'RUBY').out.split.map { Integer(_1) }
      scope = RIL.parse("def m = [#{Array.new(100_000) { "f(#{_1})" }.join(",\n")}]").scopes.last
      puts scope.liveness.before(scope.body.last).size, File.read("/proc/self/status")[/VmHWM:\s*(\d+)/, 1]
    RUBY

    expect([live, kilobytes]).to match [100_000, be < 500_000]
  end

  it "is nil where no path leads" do
    scope = scope_of("return\nf")

    expect(scope.liveness.before(call_of(scope, :f))).to be_nil
  end

  it "refuses a statement of another scope" do
    expect { scope_of("a").liveness.before(scope_of("a").statements.first) }.to raise_error(RIL::UsageError)
  end
end
