# frozen_string_literal: true

require_relative "call_check"
require_relative "flow_check"
require_relative "native_check"

module RIL
  # The built-in cops.
  module Cops
  end
end

require_relative "cops/command_injection"
require_relative "cops/dead_store"
require_relative "cops/nil_receiver"
require_relative "cops/open_redirect"
require_relative "cops/redundant_nil_check"
require_relative "cops/shadowed_argument"
require_relative "cops/side_effect_in_transaction"
require_relative "cops/sql_injection"
require_relative "cops/undefined_method"
require_relative "cops/unescaped_html"
require_relative "cops/unreachable_code"
require_relative "cops/unsafe_path"
require_relative "cops/unsafe_reflection"
require_relative "cops/wrong_arguments"
