# frozen_string_literal: true

require "ril"
require_relative "support/internal"
require_relative "support/programs"
require_relative "support/processes"
require_relative "support/signature_checker" if defined?(RBS::Test)

# The specs keep out of the user's cache.
ENV["XDG_CACHE_HOME"] = File.expand_path("../tmp/cache", __dir__)

RSpec.configure do |config|
  config.disable_monkey_patching!
  config.order = :random
  config.include Programs
  config.include Processes
  config.expect_with(:rspec) { _1.max_formatted_output_length = 4000 }

  # Under `ruby -W0`, as in the conformance run, `warn` would print nothing.
  config.around(:each, :warnings) do |example|
    verbosity = $VERBOSE
    $VERBOSE ||= false
    example.run
  ensure
    $VERBOSE = verbosity
  end
end
