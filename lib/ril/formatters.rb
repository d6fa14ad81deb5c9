# frozen_string_literal: true

module RIL
  # The ways to print a report.
  module Formatters
    autoload :Text, "#{__dir__}/formatters/text"
    ALL = { "text" => Text }.freeze
  end
  private_constant :Formatters
end
