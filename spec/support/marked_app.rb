# frozen_string_literal: true

# Holds a project against the comments in its files:
#
# - <tt># type: T</tt> is the type of the variable that the line assigns, or else of its last call.
# - <tt># go: name -> label</tt> says that the name is defined on the line with <tt># here: label</tt>.
# - <tt># calls: A#b, C#d</tt> lists the methods with a body that the last call of the line runs, or "nothing".
# - <tt># expect: Cop</tt> marks each finding of the call cops.
class MarkedApp
  COPS = [RIL::Cops::UndefinedMethod, RIL::Cops::WrongArguments].freeze
  ASSIGNMENT = /\A\s*(?:<% )?(?=\w+ = )/
  # The methods that stand for a column, an association and the like.
  GENERATED = /::Generated\w+#/

  Line = Struct.new(:path, :number, :text) do
    def mark(kind) = text[/# #{kind}: (.*?)(?= # | -?%>|$)/, 1]

    def to_s = "#{path.split("/").last(2).join("/")}:#{number}"
  end

  attr_reader :project

  def initialize(folder, gems:)
    @project = RIL::Project.new([folder], gems:)
    @lines = Dir.glob("#{folder}/**/*.{rb,erb,jbuilder,sql}").flat_map do |path|
      File.readlines(path, chomp: true).map.with_index(1) { |text, number| Line.new(path, number, text) }
    end
  end

  # Each mark of these kinds as a line of text, as it is written.
  def marks(*kinds) = listing(kinds) { |line, kind| line.mark(kind) }

  # The same, with what ril says in the place of each mark.
  def answers(*kinds) = listing(kinds) { |line, kind| send(:"answer_#{kind}", line) }

  def marked(kind) = @lines.select { |line| line.mark(kind) }

  def expected_findings
    names = COPS.map { |cop| name_of(cop) }
    marked(:expect).select { |line| names.include?(line.mark(:expect)) }.map { "#{_1} #{_1.mark(:expect)}" }.sort
  end

  def findings
    COPS.product(project.programs).flat_map do |cop, program|
      offenses = cop.new.investigate(program) { project }
      offenses.map { |offense| "#{Line.new(program.path, offense.line)} #{name_of(cop)}" }
    end.sort
  end

  def type_on(line)
    assignment = ASSIGNMENT.match(line.text)
    assignment ? project.type_at(line.path, line.number, assignment.end(0)) : project.type_of(last_call_on(line))
  end

  private

  def name_of(cop) = cop.cop_name.delete_prefix("RIL/")

  def listing(kinds) = kinds.flat_map { |kind| marked(kind).map { |line| "#{line} #{kind}: #{yield(line, kind)}" } }

  def answer_type(line) = type_on(line).to_s

  def answer_go(line)
    name = line.mark(:go).split.first
    column = line.text.index(/(?<!\w)#{Regexp.escape(name)}(?!\w)/)
    labels = project.definitions_at(line.path, line.number, column).map { |place| label_of(place) }
    "#{name} -> #{labels.uniq.join(", ")}"
  end

  def label_of(place)
    target = @lines.find { |line| line.path == place.path && line.number == place.line }
    target&.mark(:here) || place.to_s
  end

  def answer_calls(line)
    names = project.callees(last_call_on(line)).select(&:location).map(&:name).grep_v(GENERATED)
    names.empty? ? "nothing" : names.map { |name| name.sub(%r{.*app/views/}, "") }.uniq.sort.join(", ")
  end

  def last_call_on(line)
    calls = project.program(line.path).root.descendants(RIL::Call)
    calls.reject { |call| call.name.end_with?("append=") }.select { |call| call.line == line.number }.last
  end
end
