# frozen_string_literal: true

def conformance(name, description, file = name)
  desc description
  task "conformance:#{name}" => :compile do
    require_relative "../conformance/#{file}"
    yield or abort "conformance:#{name} failed"
  end
  task conformance: "conformance:#{name}"
end

desc "Check lowering and the analyses against real programs and outside test suites"
task :conformance

conformance(:ruby_spec, "Run ruby/spec with every file lowered") { Conformance::RubySpec.check }

conformance(:workloads, "Run a lowered RuboCop and RDoc on a lowered standard library") do
  Conformance::Workloads.new("lowered").then { [_1.rubocop, _1.rdoc].all? }
end

conformance(:parsers, "Compare the two parsers on all installed Ruby code") { Conformance::Parsers.check }

conformance(:generated, "Compare COUNT random programs with their RIL") do
  Conformance::Generated.check(Integer(ENV.fetch("COUNT", 5000)))
end

conformance(:types, "Check complete types in runs of COUNT random programs, from SEED on") do
  Conformance::Types.check(Integer(ENV.fetch("COUNT", 5000)), Integer(ENV.fetch("SEED", 1)))
end

conformance(:analyses, "Check the claims of nilness and liveness in real runs") { Conformance::Analyses.check }

conformance(:evidence, "Trace and profile RuboCop, RDoc and the specs") { Conformance::Evidence.check }
