# frozen_string_literal: true

require_relative "lib/ril/version"

Gem::Specification.new do |spec|
  spec.name = "ril"
  spec.version = RIL::VERSION
  spec.authors = ["The ril contributors"]
  spec.summary = "An intermediate language for Ruby, with dataflow analysis and flow-aware cops"
  spec.description = "Lowers Ruby to a small, explicit language that prints back as runnable Ruby. Write visitors, " \
                     "rewriters, dataflow problems and cops in Ruby, while lowering and solving run natively. " \
                     "It also infers types on demand, records contracts from runs, and is a language server."
  spec.license = "MIT"
  spec.required_ruby_version = ">= 3.1"
  spec.required_rubygems_version = ">= 3.3.11"
  spec.metadata["rubygems_mfa_required"] = "true"
  spec.metadata["default_lint_roller_plugin"] = "RIL::Plugin"

  spec.files = Dir.glob(%w[lib/**/*.{rb,rbs,yml,yaml} sig/**/*.rbs docs/*.md exe/* ext/*/Cargo.toml
                           ext/*/src/**/*.{rs,rbs} Cargo.toml Cargo.lock LICENSE README.md],
                        base: __dir__).grep_v(/tests\.rs\z/)
  spec.bindir = "exe"
  spec.executables = ["ril"]
  spec.extensions = ["ext/ril/Cargo.toml"]
end
