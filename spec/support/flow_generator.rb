# frozen_string_literal: true

# Draws a program that passes a marked String from `source` to `sink`, by the steps in spec/fixtures/flows. On its way
# the String may be in a container, which is filled before or after it is passed on.
class FlowGenerator
  STEPS = Dir[File.expand_path("../fixtures/flows/*.txt", __dir__)].to_h do |path|
    [File.basename(path, ".txt"), File.readlines(path, chomp: true).grep_v(/\A(#|\z)/)]
  end.freeze
  MARK = "MARK"
  # These go on in another scope, where the variables so far are gone.
  LEAVING = /REST.*<>/

  def initialize(seed)
    @random = Random.new(seed)
    @count = 0
    @text = "REST"
    @variable = assign("source")
  end

  def program
    @random.rand(1..4).times { __send__(%i[carry carry change pack fill_later].sample(random: @random)) }
    "#{@text.sub("REST") { "sink(#{@variable})" }}\n"
  end

  # Whether the marked String reaches the sink in a run.
  def self.flows?(program, seed)
    reached = false
    random = Random.new(seed)
    outside = { source: -> { +MARK }, sink: ->(value) { reached |= value.inspect.include?(MARK) },
                coin: -> { random.rand < 0.8 } }
    wrapper = Module.new { outside.each { |name, body| define_method(name, &body) } }
    wrapper.extend(wrapper).module_eval(program.gsub(/^class \w+;/) { |head| "#{head} include Module.nesting[1];" })
    reached
  rescue NoMethodError, TypeError
    # The plain String has gone the way of a container.
    reached
  end

  private

  def draw(table, &allowed)
    STEPS.fetch(table).select(&allowed || :itself).sample(random: @random).gsub("_N", "_#{@count += 1}")
  end

  def add(code, definitions = "")
    code = "#{code}\nREST" unless "#{code}#{definitions}".include?("REST")
    @text = "#{definitions.strip}\n#{@text.sub("REST") { code.strip }}"
  end

  def assign(value) = "v#{@count += 1}".tap { |variable| add("#{variable} = #{value}") }

  def step(line)
    previous = @variable
    @variable = "v#{@count += 1}"
    *definitions, code = line.gsub(/\bIN\b/, previous).gsub(/\bOUT\b/, @variable).split("<>")
    add(code, definitions.join)
  end

  def carry = step(draw("carriers"))

  def change = step(draw("texts"))

  # Gives its variable, and the code that fills and reads it.
  def container
    definitions, empty, put, take = draw("containers").split("<>").map(&:strip)
    add("", definitions)
    [assign(empty), put, take]
  end

  def pack
    box, put, take = container
    add(put.sub("BOX", box).sub("VALUE", @variable))
    @variable = box
    @random.rand(1..2).times { carry }
    @variable = assign(take.sub("BOX", @variable))
  end

  # It is filled under another name than it is read by.
  def fill_later
    value = @variable
    box, put, take = container
    @variable = box
    step(draw("carriers") { |line| !line.match?(LEAVING) && !line.match?(/\$shared|Store/) })
    add(put.sub("BOX", @variable).sub("VALUE", value))
    @variable = assign(take.sub("BOX", box))
  end
end
