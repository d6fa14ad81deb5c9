# frozen_string_literal: true

# Random ERB templates that run, with every kind of tag, trim mark and line end.
class TemplateGenerator
  TEXTS = ["a", "<p>", " ", "  ", "\t", "\n", "\n", "\r\n", " \n", "\r", "'", '"', "\\", "\\\\", "\#{x}", "\#@a", "%",
           "%>", "-", "é", "日本", "\0", "\n__END__\n", "\n=begin\n", "\n% x\n"].freeze
  VALUES = ["count", "count += 1", "'<b>'", "nil", "", "__LINE__ * 0", "yield", "1; 2", "[count,\n 2]", "'é' * 2",
            "\"\#{count}%\"", "count.then { _1 + 1 }", "<<~A\n  <\#{count}>\nA\n", "given ||= 3"].freeze
  STATEMENTS = ["count += 1", " ", "count *= 2\n count -= 1", "# remark\n", "\n=begin\n=end\n",
                "return if count > 40"].freeze
  BLOCKS = [["", "if count.odd?", "else", "end"], ["", "2.times do |count|", "end"], ["", "[1].each {", "}"],
            ["", "begin", "ensure", "end"], ["", "case count when 1", "when 2", "end"], ["=", "wrap do", "end"],
            ["==", "wrap('<')do |mark|", "end"], ["=", "wrap { |mark|", "}"],
            ["=", "wrap do", "end if count < 3"]].freeze
  MAX_DEPTH = 3

  def initialize(seed)
    @random = Random.new(seed)
  end

  def template = "#{pick("", "", "\uFEFF")}<% count = 0 %>#{parts(0)}#{pick("", "", "<% open")}"

  private

  def pick(*choices) = choices.sample(random: @random)

  def parts(depth) = Array.new(@random.rand(1..7)) { part(depth) }.join

  def part(depth)
    case @random.rand(depth < MAX_DEPTH ? 10 : 9)
    when 0..3 then pick(*TEXTS)
    when 4, 5 then tag(pick("=", "=="), pick(*VALUES))
    when 6 then tag("", pick(*STATEMENTS))
    when 7 then tag("#", pick("note", "two\nlines", "it's <% open"))
    when 8 then tag(pick("%", "%="), pick("kept", "a\r\nb"))
    else block(depth)
    end
  end

  def block(depth)
    mark, first, *others = pick(*BLOCKS)
    tag(mark, first) + others.map { |code| parts(depth + 1) + tag("", code) }.join
  end

  def tag(mark, code)
    mark = pick("", "-") if mark.empty?
    content = [pick(" ", "", "\n"), code, pick(" ", "", "\n"), pick("", "", "-", "=")].join
    [pick("", "", "\n", "\n  "), "<%", mark, content, "%>", pick("", "", "\n", " \t\n", "\r\n")].join
  end
end
