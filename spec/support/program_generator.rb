# frozen_string_literal: true

# Writes random methods whose every step is visible: each one logs, and the locals are logged at the end.
class ProgramGenerator
  # What the generated methods call. Loops, +redo+ and +retry+ all ask +more?+, so every program ends.
  class Harness
    Box = Struct.new(:harness, :value) do
      def item = harness.log([:item, value]).last

      def item=(new_value)
        harness.log([:item=, self.value = new_value])
      end

      def [](*keys) = harness.log([:[], keys, value]).last

      def []=(*arguments)
        harness.log([:[]=, arguments, self.value = arguments.last])
      end

      def inspect = "box"
      def to_s = harness.log("box")
    end

    def self.run(source)
      harness = new
      harness.instance_eval(source, "generated.rb", 1)
      harness.outcome
    end

    def initialize
      @trace = []
      @fuel = 12
      @kept = []
      @field = 0
      @box = Box.new(self, 1)
    end

    def outcome
      log([:result, program(1, nil) { log([:yield, _1]).last }])
      call_kept
      @trace
    rescue StandardError => e
      @trace << e.class
    end

    def log(value) = value.tap { @trace << value.inspect[0, 200].gsub(/#<Proc.*|0x\h+/, "") }
    def take(*arguments, **keywords) = log([arguments, keywords.to_a]).first.first
    def more? = log((@fuel -= 1).positive? && @fuel % 4 != 0)
    def risky(value) = (@trace.size % 3).zero? ? raise([IOError, KeyError][@trace.size % 2]) : log(value)
    def box = log(@box)
    def bump = @field = log(@trace.size)
    def twice(&) = [1, nil].map(&)
    def keep(&block) = @kept.push(block).size
    def call_kept = (@kept.last&.call(2) if more?)

    def swallow
      yield 3
    rescue IOError
      :swallowed
    end
  end

  LOCALS = %w[a b c x y].freeze
  LEAVES = ["nil", "true", "false", "1", "2", ":s", '"t"', "@field", "more?", "bump", "call_kept", "[]"].freeze

  # E is an expression, C the condition of an +if+, S a body, V a local and T a target. L is the body of a loop, B of a
  # block and R of a rescue clause.
  EXPRESSIONS = [
    "log(E)", "risky(E)", "take(E, E)", "take(E, *[E], k: E)", "take(*V, E)", "take(**{ k: E }, j: E)", "[E, E, E]",
    "[*E, E]", "{ E => E, k: E }", "(V = E)", "(T = E)", "(T ||= E)", "(T &&= E)", "(T += E)", "(T, T = E, E)",
    "(T, *T = E)", "((T, V), T = E)", "(E && E)", "(E || E)", "(!E)", "(C ? E : E)", "(E == E)", "(E + E)",
    "E&.then { |v| B }", "E&.eql?(E)", "E.nil?", "V.succ", "V.is_a?(Integer)", '"#{E}-#{E}"', "yield(E)", "(S)",
    "defined?(E)", "(E rescue E)", "(E in [V, *])", "(E in Integer | nil)", "(V&.item = E)",
    "twice { |V| B }", "twice { B }", "swallow { |v| B }", "keep { B }", "-> { B }.call", "catch(:out) { B }",
    "(if C\nS\nend)", "(if C\nS\nelsif C\nS\nelse\nS\nend)", "(unless C && C\nS\nend)", "((S) if C || C)",
    "(case E\nwhen E, E then S\nwhen *[E] then S\nelse S\nend)", "(case\nwhen E then S\nwhen E, E then S\nend)",
    "(case E\nin [V, 1] then S\nin Integer => V if E then S\nin ^(E) then S\nelse S\nend)",
    "(while more? && E\nL\nend)", "(until !more?\nL\nend)", "(begin\nL\nend while more?)", "((L) while more?)",
    "(for V in [E, E]\nB\nend)", "(for T, V in [[1, 2]]\nB\nend)",
    "begin\nS\nrescue IOError => V\nR\nend", "begin\nS\nensure\nS\nend",
    "begin\nS\nrescue log(KeyError), *[log(IOError)]\nR\nelse\nS\nensure\nS\nend",
    "take(\nE,\nE\n)", "take(<<~TEXT, V)\n  a \#{log(V)} b\nTEXT\n", "(/(?<V>t)/ =~ V.to_s)", "(1 if (E)..(E))"
  ].freeze
  TARGETS = ["V", "V", "V", "@field", "box.item", "box[E]", "@box.item"].freeze

  # With +opaque_conditions+ the program means the same, but Ruby's compiler cannot tell which branches are dead.
  def initialize(seed, opaque_conditions: false)
    @random = Random.new(seed)
    @opaque_conditions = opaque_conditions
  end

  def program
    @jumps = ["return E", "raise IOError"]
    default = expand(pick(EXPRESSIONS), 0).gsub(/\b[cxy]\b/, "a")
    body = [*Array.new(3) { "begin\n#{statement(3)}\nrescue\nlog($!.class)\nend" }, statement(3)].join("\n")
    "def program(a, b, c = #{default})\nx = y = nil if false\n#{body}\nlog([a, b, c, x, y, @field])\nend\n"
  end

  private

  def pick(list) = list.sample(random: @random)

  def expression(depth)
    return pick(@random.rand < 0.5 ? LOCALS : LEAVES) if depth <= 0 || @random.rand < 0.2

    expand(pick(EXPRESSIONS), depth - 1)
  end

  def operand(depth) = "(#{expression(depth)})".sub(/\A\((\w+)\)\z/, '\1')

  def condition(code) = @opaque_conditions ? "(::Object ? (#{code}) : nil)" : code

  def statement(depth)
    return "#{expand(pick(@jumps), depth - 1)} if #{condition(expression(depth - 2))}" if @random.rand < 0.25

    expression(depth)
  end

  def body(depth) = Array.new(@random.rand(1..2)) { statement(depth) }.join("\n")

  def expand(template, depth)
    template.gsub(/\b[ECSVTLBR]\b/) do |hole|
      case hole
      when "E" then operand(depth)
      when "C" then condition(operand(depth))
      when "V" then pick(LOCALS)
      when "T" then expand(pick(TARGETS), depth - 1)
      else with_jumps(hole) { body(depth) }
      end
    end
  end

  def with_jumps(hole)
    outer = @jumps
    repeated = ["break", "break E", "next", "next E", "(redo if more?)"]
    @jumps = { "L" => outer | repeated, "B" => outer.grep_v(/retry/) | repeated, "R" => outer | ["(retry if more?)"] }
             .fetch(hole, outer)
    yield
  ensure
    @jumps = outer
  end
end
