# frozen_string_literal: true

namespace :conformance do
  {
    ruby_spec: ["Run ruby/spec with every file lowered", "ruby_spec", -> { Conformance::RubySpec.check }],
    rubocop: ["Run a lowered RuboCop on a lowered standard library", "workloads",
              -> { Conformance::Workloads.new("lowered").rubocop }],
    parsers: ["Compare the two parsers on all installed Ruby code", "parsers", -> { Conformance::Parsers.check }],
    generated: ["Compare COUNT random programs with their RIL", "generated",
                -> { Conformance::Generated.check(Integer(ENV.fetch("COUNT", 20_000))) }]
  }.each do |name, (description, file, check)|
    desc description
    task name => :compile do
      require_relative "../conformance/#{file}"
      check.call or abort "conformance:#{name} failed"
    end
    task all: name
  end
end

desc "Check lowering and the analyses against real programs and outside test suites"
task conformance: "conformance:all"
