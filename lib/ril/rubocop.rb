# frozen_string_literal: true

require "rubocop"
require_relative "../ril"
require_relative "rubocop/bridge"
require_relative "rubocop/adapter"
require_relative "rubocop/defaults"

RuboCop::Cop::Base.include(RIL::RuboCopAccess)
RuboCop::Config.prepend(RIL.const_get(:RuboCopDefaults))
RIL.const_get(:RuboCopAdapter).install
