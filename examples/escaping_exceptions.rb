# frozen_string_literal: true

# Says which exceptions each method may let out, of those that the project raises itself.
# Usage: ruby -Ilib examples/escaping_exceptions.rb examples/samples/vault.rb
require "ril"

# The summary of a scope is a Set of the names of classes.
class Escaping < RIL::Dataflow::Summary
  def initial(_scope) = Set[]

  def summarize(scope)
    calls = scope.statements.select { _1 in RIL::Call | RIL::Super }
    calls.flat_map { |call| raised_by(call).reject { |name| rescued?(name, call) } }.to_set
  end

  private

  def raised_by(call)
    return summaries_of(call).flat_map(&:to_a) unless call in RIL::Call(name: :raise | :fail, receiver: nil)

    case call.arguments.first&.resolve
    in RIL::Constant => constant then [*project.resolve(constant)]
    in RIL::Literal | RIL::Interpolation then ["RuntimeError"]
    in nil then classes_of(call.ancestors.grep(RIL::Rescue).first)
    else project.type_of(call.arguments.first).classes
    end
  end

  def rescued?(name, call)
    ancestors = [name, *project.index.ancestors(name)]
    clauses_around(call).any? { |clause| classes_of(clause).intersect?(ancestors) }
  end

  # A clause guards only the body of its `begin`.
  def clauses_around(call)
    around = [call, *call.ancestors].take_while { _1 != call.scope.node }
    guarded = around.select { |node| node.parent.is_a?(RIL::Begin) && node.parent.body.include?(node) }
    guarded.flat_map { |node| node.parent.rescues }
  end

  def classes_of(clause) = clause ? clause.classes.grep(RIL::Constant).filter_map { project.resolve(_1) } : []
end

project = RIL::Project.new(ARGV.empty? ? ["."] : ARGV)
project.errors.each { |error| warn error.message }
summaries = Escaping.new.solve(project)
project.scopes.select { _1.node.is_a?(RIL::Def) && summaries[_1].any? }.each do |scope|
  puts "#{scope.name}: #{summaries[scope].sort.join(", ")}"
end
