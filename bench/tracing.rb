# frozen_string_literal: true

require "tmpdir"
require_relative "timing"

# RDoc's Markdown parser as it is, under `ril trace`, and under a TracePoint.
module Bench
  def self.tracing
    puts "Tracing a Markdown parse"
    plain, = markdown("5")
    traced, early = markdown("5", traced: true)
    _, late = markdown("50", traced: true)
    { "Plain" => plain, "ril trace" => traced, "TracePoint" => markdown("1", "tracepoint").first }.each do |name, time|
      row(format("%<name>s, %<ratio>.1f times the plain run", name:, ratio: time / plain), time)
    end
    puts "  #{early.to_i / 1024} MB after 5 parses, and #{late.to_i / 1024} MB after 50"
    [verdict("3 times the plain run", traced <= 3 * plain), verdict("flat memory", late <= 1.25 * early)].all?
  end

  def self.markdown(*arguments, traced: false)
    Dir.mktmpdir do |folder|
      tracer = traced ? trace_command("#{RbConfig::CONFIG["rubylibdir"]}/rdoc", "#{folder}/contracts.json") : []
      IO.popen([*tracer, RbConfig.ruby, "#{__dir__}/markdown.rb", *arguments], &:read).split.map { Float(_1) }
    end
  end
end
