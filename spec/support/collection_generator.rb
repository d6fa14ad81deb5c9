# frozen_string_literal: true

require_relative "collection_program"
require_relative "core_calls"

# Draws a CollectionProgram from the steps in spec/fixtures/collections and from the calls that CoreCalls finds.
#
# The code of a step has holes. IN is the collection, and OUT the variable that the step assigns. LITERAL makes the
# collection, OLD is its first element, and NEW the element that is added. _N keeps the names of two steps apart.
class CollectionGenerator
  Step = CollectionProgram::Step
  STEPS = Dir[File.expand_path("../fixtures/collections/*.txt", __dir__)].to_h do |path|
    [File.basename(path, ".txt"), File.readlines(path, chomp: true).grep_v(/\A(#|\z)/)]
  end.freeze
  # Each kind of collection, before and after a typical change.
  LITERALS = { "array" => ["[OLD]", "[OLD, NEW]"], "hash" => ["{ key: OLD }", "{ key: NEW, extra: NEW }"],
               "set" => ["Set[OLD]", "Set[OLD, NEW]"] }.freeze
  KINDS = %w[array array array hash hash set].freeze
  ELEMENTS = ["7", '"text"', ":name", "1.5", "true", "(1..2)"].freeze
  # Short programs keep more types complete.
  ROUTE_COUNTS = [1, 1, 1, 1, 1, 2, 2, 3, 4].freeze
  PLAIN_READS = 2

  def initialize(seed)
    @random = Random.new(seed)
    @kind = pick(KINDS)
    old = pick(ELEMENTS)
    @literals = { "OLD" => old, "NEW" => pick([*ELEMENTS, "nil"] - [old]) }
    @literals["LITERAL"], @changed = LITERALS.fetch(@kind).map { |code| code.gsub(/OLD|NEW/, @literals) }
    @core_calls = CoreCalls.new(@random, *@literals.values_at("LITERAL", "NEW"))
  end

  def program
    routes = Array.new(pick(ROUTE_COUNTS)) { chance?(0.5) ? Step.new(*@core_calls.route) : listed("routes") }
    plan = CollectionProgram::Plan.new(starts:, routes:, changes:, reads:, backwards: chance?(0.3), literals: @literals)
    CollectionProgram.new(plan)
  end

  private

  def pick(list) = list.sample(random: @random)

  def chance?(probability) = @random.rand < probability

  def listed(table) = pick(STEPS.fetch(table)).then { |code| Step.new(code, code) }

  def plain(table, index = 0) = Step.new(nil, STEPS.fetch(table).fetch(index))

  def starts = [*([listed("starts")] if chance?(0.4)), plain("starts")]

  def changes
    changes = [plain("#{@kind}_changes")]
    changes.unshift(chance?(0.3) ? Step.new(*@core_calls.change) : listed("#{@kind}_changes")) if chance?(0.6)
    return changes if chance?(0.85) || changes.first.code.start_with?("class ")

    visit = listed("visits")
    changes.map { |change| inside(visit, change) } + changes
  end

  # The variables of the change are not those of the program there, so they get other names and are not observed.
  def inside(visit, change)
    code = change.code.gsub(/\bIN\b/, "item").gsub("result_N", "ignored_N")
    Step.new([visit.name, *change.name].join(" with "), visit.code.sub("CHANGE") { code })
  end

  def reads
    plain_reads = Array.new(PLAIN_READS) { |index| plain("#{@kind}_reads", index) }
    [*plain_reads, chance?(0.3) ? Step.new(*@core_calls.read(@changed)) : listed("#{@kind}_reads")]
  end
end
