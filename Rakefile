# frozen_string_literal: true

$LOAD_PATH.unshift(File.expand_path("lib", __dir__))

desc "Build the extension, if it is stale"
task(:compile) { sh "bin/setup", verbose: false }

desc "Run every check"
task check: %w[check:format check:clippy check:rust check:rubocop check:ril check:signatures check:specs]

task default: :check
