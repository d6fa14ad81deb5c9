# frozen_string_literal: true

module RIL
  # The built-in cops.
  module Cops
  end
end

require_relative "cops/dead_store"
require_relative "cops/unreachable_code"
