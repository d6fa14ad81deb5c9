# frozen_string_literal: true

# Prints the conditions that always have the same value.
# Usage: ruby -Ilib examples/constant_propagation.rb examples/samples/report.rb
require "ril"

# A fact maps each local that holds a known integer or boolean to that value.
class ConstantPropagation < RIL::Dataflow::Forward
  OPERATORS = %i[+ - * < > <= >= == !=].freeze

  def initial(_scope) = {}

  def join(a, b) = a.select { |name, value| b[name] == value }

  def transfer(fact, statement)
    value = value_of(statement, fact)
    fact = fact.except(*statement.writes)
    value.nil? || !(statement.target in RIL::Local) ? fact : fact.merge(statement.target.name => value)
  end

  def value_of(node, fact)
    case node
    in RIL::Literal(value: Integer | true | false => value) then value
    in RIL::Local(name:) then fact[name]
    in RIL::Assign(value:) then value_of(value, fact)
    in RIL::Call(receiver: RIL::Node => left, name:, arguments: [right]) if OPERATORS.include?(name)
      operands = [left, right].map { value_of(_1, fact) }
      operands.reduce(name) if operands.all?(Integer)
    else nil
    end
  end
end

if $PROGRAM_NAME == __FILE__
  problem = ConstantPropagation.new
  RIL.parse_files(ARGV).flat_map(&:scopes).each do |scope|
    facts = problem.solve(scope)
    scope.statements.grep(RIL::If).select { facts.before(_1) }.each do |test|
      value = problem.value_of(test.condition, facts.before(test))
      puts "#{test.condition.location}: `#{test.condition}` is always #{value}" unless value.nil?
    end
  end
end
