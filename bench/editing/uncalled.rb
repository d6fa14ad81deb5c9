# frozen_string_literal: true

module Bench
  # A cop that has the project solved, and then keeps Ruby busy with every call.
  class Uncalled < RIL::Cop
    def on_project(project)
      calls = project.programs.flat_map { |program| program.root.descendants(RIL::Call) }
      called = calls.flat_map { |call| project.callees(call, guesses: true) }.to_set(&:name)
      project.scopes.each do |scope|
        next if !scope.node.is_a?(RIL::Def) || called.include?(scope.name)

        add_offense(scope.node.name_location, message: "Nothing calls #{scope.name}.")
      end
    end
  end
end
