# frozen_string_literal: true

# Runs some unit and functional tests of the Redmine in the current folder, in one process and in a fixed order.

UNITS = %w[
  activity board comment custom_field document enumeration group issue_category issue_relation issue_status journal
  member message news project role search time_entry token tracker user version watcher wiki wiki_page
].freeze
CONTROLLERS = %w[
  activities boards calendars documents groups members my news projects roles search versions welcome wiki
].freeze

require "test_helper"

# Some tests rely on fixtures that they do not name, and that other tests of the whole suite leave in the database.
ActiveSupport::TestCase.fixtures(Dir.glob("test/fixtures/*.yml").map { |path| File.basename(path, ".yml") })

ARGV.replace(%w[--seed 1])
UNITS.each { |name| require "unit/#{name}_test" }
CONTROLLERS.each { |name| require "functional/#{name}_controller_test" }
