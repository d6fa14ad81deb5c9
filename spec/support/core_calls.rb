# frozen_string_literal: true

require "set"
require_relative "access_paths"

# Finds out what Ruby's own methods do with a collection, by calling them with random arguments and looking where the
# collection or its elements end up. No list says which methods hand a collection on, change it or read it.
#
# The code that it gives has the holes of CollectionGenerator.
class CoreCalls
  OWNERS = [Array, Hash, Set, Enumerable, Enumerator, Enumerator::Lazy, Kernel].freeze
  # These print, never end, or give another result in each run.
  UNFIT = %i[display cycle sample shuffle shuffle! hash object_id].freeze
  # X is the value whose way is followed.
  HOLDERS = ["[X]", "[X, X]", "[0, X]", "[[X]]", "[[:key, X]]", "{ key: X }", "{ X => 0 }", "[{ key: X }]", "Set[X]",
             "[X].each", "[X].lazy"].freeze
  EMPTY_HANDED = ["[]", "[0]", "[0, 1]", "{}", "{ key: 0 }", "Set[0]", "[0].each", "[0].lazy"].freeze
  ARGUMENTS = ["0", "0", "1", "1", "-1", "2", "0..1", ":key", ":key", "Object", "[0]", "{ key: 0 }", ":itself", ":<<",
               ":concat", ":merge!"].freeze
  BLOCKS = ["{ true }", "{ false }", "{ 0 }", "{ |first| first }", "{ |first, second| second }",
            "{ |first| caught_N = first }", "{ |first, second| caught_N = second }", "{ |*all| caught_N = all }",
            "&:itself", "&->(first) { caught_N = first }"].freeze
  GIVING_BLOCKS = ["{ X }", "{ [X] }", "{ [:key, X] }", "&proc { X }"].freeze
  # Most random calls raise, so each method gets several before another is drawn.
  TRIES = 8

  # +places+ are the variables of +code+, in which the call may have left the value that is followed.
  Call = Struct.new(:code, :places)

  # Those that libraries add are left out, so that a seed gives the same program whatever is loaded.
  METHOD_NAMES = Hash.new do |known, receiver_class|
    methods = (receiver_class.public_instance_methods.sort - UNFIT).map { |name| receiver_class.instance_method(name) }
    own = methods.select { |method| method.source_location in nil | [%r{\A<internal:|/set\.rb\z}, _] }
    known[receiver_class] = own.select { |method| OWNERS.include?(method.owner) }.map(&:name)
  end

  # +literal+ is the code of the collection, and +added+ that of the element which the program puts into it.
  def initialize(random, literal, added)
    @random = random
    @literal = literal
    @added = added
  end

  # The name and the code of a call that makes OUT another name for IN, and leaves it as it was.
  def route
    draw("IN", ["IN", *holders("IN"), *EMPTY_HANDED]) do |call|
      code = follow(call, @literal) { |value, collection| value.equal?(collection) } or next
      collection, variables = run(code, @literal)
      code if variables[:out].equal?(collection) && collection == evaluate(@literal)
    end
  end

  # Of a call that puts NEW into IN.
  def change
    draw("NEW", ["IN"]) do |call|
      collection, = run(call.code, @literal)
      call.code if AccessPaths.within(collection, "IN").any? { |_path, value| added?(value) }
    end
  end

  # Of a call that reads NEW into OUT, if IN is like +changed+.
  def read(changed)
    draw("0", ["IN"]) { |call| follow(call, changed) { |value| added?(value) } }
  end

  private

  def pick(list) = list.sample(random: @random)

  def holders(value) = HOLDERS.map { |holder| holder.gsub("X", value) }

  def added?(value) = value.instance_of?(evaluate(@added).class)

  def draw(value, receivers)
    loop do
      receiver = pick(receivers)
      receiver_class = evaluate(receiver.gsub("IN", @literal)).class
      name = pick(METHOD_NAMES[receiver_class])
      TRIES.times do
        call = random_call(receiver, name, value)
        code = attempt { yield call }
        return ["#{receiver_class}##{name}", code] if code
      end
    end
  end

  def attempt
    verbose = $VERBOSE
    $VERBOSE = nil
    yield
  rescue StandardError, SyntaxError
    nil
  ensure
    $VERBOSE = verbose
  end

  # The value is in the call only once, since a collection that grows while it is iterated never ends.
  def random_call(receiver, name, value)
    arguments = Array.new(pick([0, 0, 1, 1, 1, 2])) { pick(ARGUMENTS) }
    block = pick([nil, pick(BLOCKS)])
    return write_call(receiver, name, arguments, block) if receiver.include?(value)
    return write_call(receiver, name, arguments, pick(GIVING_BLOCKS).sub("X", value)) if @random.rand < 0.3

    arguments[@random.rand(0..[arguments.size, 1].min)] = pick([value, pick(holders(value))])
    write_call(receiver, name, arguments, block)
  end

  def write_call(receiver, name, arguments, block)
    list = argument_list(arguments, block)
    variables = {}
    variables["caught_N"] = "nil" if list.include?("caught_N")
    variables["box_N"] = receiver unless receiver.include?("IN")
    variables["result_N"] = "#{variables.key?("box_N") ? "box_N" : receiver}.#{name}#{list}"
    Call.new(variables.map { |variable, code| "#{variable} = #{code}" }.join("; "), variables.keys)
  end

  def argument_list(arguments, block)
    return argument_list([*arguments, block], nil) if block&.start_with?("&")

    ["(#{arguments.join(", ")})".delete_suffix("()"), *block].join(" ")
  end

  # The call, and then a statement that reads a value which the block accepts into OUT.
  def follow(call, literal)
    collection, variables = run(call.code, literal)
    reached = call.places.flat_map { |place| AccessPaths.within(variables.fetch(place.to_sym), place) }
    path, = pick(reached.select { |_path, value| yield value, collection })
    "#{call.code}; OUT = #{path}" if path
  end

  # The collection after the code has run on it, and the variables of the code.
  def run(code, literal)
    collection = evaluate(literal)
    scope = empty_scope
    scope.local_variable_set(:collection, collection)
    scope.eval(code.gsub(/IN|OUT|NEW/, "IN" => "collection", "OUT" => "out", "NEW" => @added))
    [collection, scope.local_variables.to_h { |name| [name, scope.local_variable_get(name)] }]
  end

  def evaluate(code) = empty_scope.eval(code)

  def empty_scope = binding
end
