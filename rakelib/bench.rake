# frozen_string_literal: true

BENCHMARKS = %i[check cops phases scale shapes liveness visitor project solving deep accuracy tracing typing editing
                runs typos].freeze

desc "Measure speed beside peers. ONLY picks some of #{BENCHMARKS.join(",")}"
task bench: :compile do
  met = (ENV["ONLY"]&.split(",") || BENCHMARKS).map do |name|
    require_relative "../bench/#{name}"
    Bench.public_send(name)
  end
  abort "A target was missed." unless met.all?
end
