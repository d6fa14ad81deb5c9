# frozen_string_literal: true

require_relative "timing"

# One analysis written three ways, on every scope of the standard library.
module Bench
  # Liveness on bit sets.
  class LiveBits < RIL::Dataflow::GenKill
    direction :backward
    def gen(statement) = statement.reads
    def kill(statement) = statement.writes
  end

  # Liveness on Ruby's sets.
  class LiveSets < RIL::Dataflow::Backward
    def initial(_scope) = Set[]
    def join(a, b) = a.merge(b)
    def transfer(fact, statement) = fact.subtract(statement.writes).merge(statement.reads)
  end

  def self.liveness
    puts "Liveness of every scope, graphs included"
    analyses = { "native" => :liveness.to_proc, "GenKill" => LiveBits.new.method(:solve),
                 "Backward with Sets" => LiveSets.new.method(:solve) }
    works = analyses.values.map { |analysis| -> { seconds_on_fresh_scopes(analysis) } }
    times = alternately(*works, measured: true, runs: 3)
    analyses.keys.zip(times) { |title, time| row(title, time) }
    within("With Sets, beside the native one", times.last / times.first, 15)
  end

  # A scope keeps its graph and its native facts, so each run needs its own.
  def self.seconds_on_fresh_scopes(analysis)
    scopes = RIL.parse_files(STANDARD_LIBRARY).flat_map(&:scopes).reject { _1.body.empty? }
    seconds(runs: 1) { scopes.each { analysis.call(_1).before(_1.body.first) } }
  end
end
