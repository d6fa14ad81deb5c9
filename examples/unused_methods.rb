# frozen_string_literal: true

# Lists the methods that nothing in a project calls. In a library, much of its interface is among them.
# Usage: ruby -Ilib examples/unused_methods.rb examples/samples/cart.rb
require "ril"

# Ruby calls these itself, as in `puts cart` or `include Priced`.
HOOKS = %i[initialize initialize_copy method_missing respond_to_missing? const_missing method_added included extended
           prepended inherited to_s to_str to_a to_ary to_hash to_proc inspect hash eql? == <=> === each coerce].freeze

project = RIL::Project.new(ARGV.empty? ? ["."] : ARGV)
project.errors.each { |error| warn error.message }
roots = project.programs.map(&:root)

# A symbol may name a method, as in `before_save :trim`. So may a call of which no callee is known.
symbols = roots.flat_map { |root| root.descendants(RIL::Literal) }.map(&:value).grep(Symbol)
unresolved = roots.flat_map { |root| root.descendants(RIL::Call) }.select { |call| project.callees(call).empty? }
spared = Set.new(HOOKS + symbols + unresolved.map(&:name))

project.scopes.each do |scope|
  definition = scope.node
  next if !definition.is_a?(RIL::Def) || spared.include?(definition.name)

  # A method that only calls itself is unused too.
  callers = project.callers(scope, guesses: true).reject { |call| call.scope == scope }
  puts "#{definition.name_location}: #{scope.name}" if callers.empty?
end
