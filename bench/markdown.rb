# frozen_string_literal: true

# Prints the seconds that RDoc takes to parse some Markdown, and then the kilobytes in use. With "tracepoint", a
# TracePoint reads the classes of all arguments and results meanwhile.
# Usage: ruby markdown.rb TIMES [tracepoint]
require "rdoc"
require "rdoc/markdown"

text = File.read("#{__dir__}/../docs/rewriting.md", encoding: "UTF-8")
seen = {}
tracer = TracePoint.new(:call, :return) do |point|
  names = point.parameters.map(&:last)
  values = point.event == :call ? names.map { point.binding.local_variable_get(_1) } : [point.return_value]
  seen[[point.defined_class, point.method_id, values.map(&:class)]] = true
end
tracer.enable if ARGV[1]
times = Array.new(Integer(ARGV[0])) do
  start = Process.clock_gettime(Process::CLOCK_MONOTONIC)
  RDoc::Markdown.parse(text)
  Process.clock_gettime(Process::CLOCK_MONOTONIC) - start
end
tracer.disable
puts times.min, File.read("/proc/self/status")[/VmRSS:\s*(\d+)/, 1]
