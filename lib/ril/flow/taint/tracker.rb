# frozen_string_literal: true

require_relative "containers"

module RIL
  module Internal
    # A fact maps each variable's name to its marks. A mark is a source, and the node that last passed the value on.
    # What a block gives back is kept under the node of its call.
    class Tracker < Dataflow::Forward
      def initialize(scope, &matches)
        super()
        @matches = Hash.new { |known, key| known[key] = matches.call(*key) }
        @containers = Containers.new(scope)
        @previous = {}
      end

      def initial(scope) = scope.parameters.each_with_object({}) { |parameter, fact| bind(fact, parameter, []) }

      def join(a, b) = a.merge!(b) { |_, first, second| first | second }

      def transfer(fact, statement)
        case statement
        in Block then enter_block(fact, statement)
        in In then store(fact, statement.writes, pass(marks_in(fact, [statement.parent.subject]), statement))
        in Next | Break then leave_block(fact, statement)
        else compute(fact, statement)
        end
        fact
      end

      # Each starts at another source.
      def paths_to(sink, fact)
        operands = sink.respond_to?(:arguments) ? sink.arguments : inputs(sink)
        marks_in(fact, operands).uniq(&:first).map do |mark|
          [*Enumerator.produce(mark) { @previous[_1] }.take_while(&:itself).map(&:last).reverse, sink]
        end
      end

      private

      def compute(fact, statement)
        marks = result_of(fact, statement)
        @containers.changed_by(statement).each { add(fact, _1, pass(marks_in(fact, statement.arguments), statement)) }
        store(fact, targets(statement), marks)
      end

      def result_of(fact, statement)
        return Set[] if @matches[[:sanitizer, statement]] || (statement in When | Defined | Rescue | FlipFlop)

        pass(marks_in(fact, inputs(statement)) + fact.fetch(statement, []).to_a, statement) | born(statement)
      end

      def enter_block(fact, block)
        store(fact, block.locals, Set[])
        given = @matches[[:sanitizer, block.parent]] ? [] : marks_in(fact, inputs(block.parent))
        block.parameters.each { bind(fact, _1, pass(given, block) | born(block.parent)) }
      end

      def bind(fact, parameter, marks)
        names = parameter.is_a?(Parameter) ? [*parameter.variable, *parameter.pattern] : [parameter]
        store(fact, variables_in(names).map(&:name), born(parameter) | marks)
      end

      # A call that writes a temporary is transferred before its block, so the value is added to that here.
      def leave_block(fact, jump)
        call = jump.ancestors.find { _1 in Block | While }.then { _1.parent if _1.is_a?(Block) }
        return if call.nil? || @matches[[:sanitizer, call]]

        marks = pass(marks_in(fact, [*jump.value]), jump)
        add(fact, call, marks)
        add(fact, call.target.name, pass(marks.to_a, call)) if writes_temporary?(call)
      end

      def writes_temporary?(call) = (call in { target: Local }) && call.target.temporary?

      def inputs(statement)
        target = statement.target if statement.respond_to?(:target)
        statement.children.reject { _1 in Statement | Lazy | Targets } - [*target]
      end

      def targets(statement)
        variables_in([*statement.deconstruct_keys(%i[target targets]).values.first]).map(&:name)
      end

      def variables_in(operands)
        nodes = operands.flat_map { [_1, *_1.descendants] }
        nodes.select { _1 in Local | InstanceVariable | ClassVariable | GlobalVariable | Constant }
      end

      def marks_in(fact, operands) = variables_in(operands).flat_map { [*fact[_1.name], *born(_1)] }

      def born(node) = @matches[[:source, node]] ? Set[[node, node]] : Set[]

      # The first way that a mark came is remembered, so following those back always ends at the source.
      def pass(marks, node)
        marks.to_set do |mark|
          [mark.first, node].tap { @previous[_1] ||= mark unless _1 == mark || mark.first == node }
        end
      end

      def store(fact, names, marks) = names.each { marks.empty? ? fact.delete(_1) : fact[_1] = marks }

      def add(fact, name, marks) = marks.empty? || (fact[name] = marks | fact.fetch(name, []))
    end
  end
end
