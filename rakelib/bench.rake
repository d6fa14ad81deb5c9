# frozen_string_literal: true

BENCHMARKS = %i[check liveness visitor project accuracy tracing typing].freeze

desc "Measure speed beside peers. ONLY=#{BENCHMARKS.join("|")} picks one"
task bench: :compile do
  met = (ENV["ONLY"]&.split(",") || BENCHMARKS).map do |name|
    require_relative "../bench/#{name}"
    Bench.public_send(name)
  end
  abort "A target was missed." unless met.all?
end
