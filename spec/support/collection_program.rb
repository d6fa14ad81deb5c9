# frozen_string_literal: true

# A program that hands a collection along some routes, changes it at one end, and reads elements at the other.
# It prints the line and the class of each variable that it observes.
class CollectionProgram
  # One line of code, with the holes of CollectionGenerator. A step that is too plain to blame has no name.
  Step = Struct.new(:name, :code)
  OBSERVATION = /^puts "\#{__LINE__} \#{(?<variable>\w+)\.class}"$/

  # +start+ ends in a statement that reads the collection. +changes+ and +starts+ are the program's own, followed by
  # plainer ones that could take its place. +backwards+ changes the collection at its start.
  Plan = Struct.new(:starts, :routes, :changes, :reads, :backwards, :literals, keyword_init: true)

  def initialize(plan)
    @plan = plan
  end

  def source = @source ||= "require \"set\"\n#{lines.join("\n").gsub(/\b(?:LITERAL|OLD|NEW)\b/, @plan.literals)}\n"

  def without_observations = source.lines.drop(1).grep_v(OBSERVATION).join

  # The name and the column of the variable that is observed on that line.
  def observed_at(line)
    match = OBSERVATION.match(source.lines.fetch(line - 1))
    [match[:variable], match.begin(:variable)]
  end

  def step_names = [@plan.starts.first, *@plan.routes, @plan.changes.first, *@plan.reads].filter_map(&:name)

  # The programs that have one step less, or a plainer one.
  def simplifications
    fewer = %i[routes reads].flat_map do |part|
      @plan[part].each_index.reverse_each.map { |index| with(part, @plan[part].dup.tap { _1.delete_at(index) }) }
    end
    plainer = %i[starts changes].flat_map do |part|
      (1...@plan[part].size).reverse_each.map { |count| with(part, @plan[part].drop(count)) }
    end
    fewer + plainer
  end

  private

  def with(part, steps) = self.class.new(@plan.dup.tap { |plan| plan[part] = steps })

  def lines
    setup, _, origin = @plan.starts.first.code.rpartition("; ")
    names = [origin, *(1..@plan.routes.size).map { |number| "held#{number}" }]
    routes = @plan.routes.zip(names, names.drop(1), 1..).flat_map { |route| write(*route) }
    changed, read = @plan.backwards ? [origin, names.last] : [names.last, origin]
    [setup, *routes, *change_and_read(changed, read)]
  end

  def change_and_read(changed, read)
    number = @plan.routes.size + 1
    reads = @plan.reads.zip(number.succ..).flat_map { |step, index| write(step, read, "element#{index}", index) }
    [*write(@plan.changes.first, changed, nil, number), *reads]
  end

  def write(step, input, output, number)
    code = step.code.gsub(/\bIN\b|\bOUT\b|_N\b/, "IN" => input, "OUT" => output, "_N" => number.to_s)
    observed = [*code[/\bresult\d+/], *output]
    [code, *observed.map { |variable| "puts \"\#{__LINE__} \#{#{variable}.class}\"" }]
  end
end
