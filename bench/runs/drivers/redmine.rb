# frozen_string_literal: true

# Runs some unit and functional tests of the Redmine in the current folder, in one process and in a fixed order.

UNITS = %w[
  activity board comment custom_field document enumeration group issue_category issue_relation issue_status journal
  member message news role search time_entry token tracker user version watcher wiki wiki_page
].freeze
CONTROLLERS = %w[activities boards calendars documents groups members my news roles search versions welcome].freeze

ARGV.replace(%w[--seed 1])
UNITS.each { |name| require File.expand_path("test/unit/#{name}_test") }
CONTROLLERS.each { |name| require File.expand_path("test/functional/#{name}_controller_test") }
