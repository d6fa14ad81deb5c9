# frozen_string_literal: true

# Runs a driver, and prints the classes that each required parameter of a library's methods held.
# Usage: ruby witness.rb DRIVER PATH...
require "set"

driver, *library = ARGV.slice!(0..)
class_of = Kernel.instance_method(:class)
name_of = Module.instance_method(:name)
seen = Hash.new { |all, key| all[key] = Set[] }
tracer = TracePoint.new(:call) do |point|
  next unless point.path.start_with?(*library)

  point.parameters.each do |kind, name|
    next unless kind == :req && name

    kinds = class_of.bind_call(point.binding.local_variable_get(name)).ancestors.grep(Class)
    seen[[point.path, point.lineno, name]] << kinds.filter_map { name_of.bind_call(_1) }.first
  end
end
output = $stdout.dup
$stdout.reopen(File::NULL)
tracer.enable(target_thread: nil) { load driver }
output.binmode.write Marshal.dump(seen.transform_values(&:sort).to_a)
