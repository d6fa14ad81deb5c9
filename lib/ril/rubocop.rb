# frozen_string_literal: true

require "rubocop"
require_relative "../ril"
require_relative "rubocop/bridge"
require_relative "rubocop/adapter"
require_relative "rubocop/defaults"

# Makes ril's cops RuboCop's, and lets RuboCop's cops ask ril.
module RIL
  ::RuboCop::Cop::Base.include(RuboCopAccess)
  ::RuboCop::Config.prepend(Internal::RuboCopDefaults)
  Internal::RuboCopAdapter.install
end
