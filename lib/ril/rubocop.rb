# frozen_string_literal: true

require "rubocop"
require_relative "../ril"
require_relative "rubocop/bridge"
require_relative "rubocop/adapter"

RuboCop::Cop::Base.include(RIL::RuboCopAccess)
RIL.const_get(:RuboCopAdapter).install
