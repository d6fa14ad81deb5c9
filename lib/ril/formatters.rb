# frozen_string_literal: true

module RIL
  # The ways to print a report.
  module Formatters
    NAMES = { "text" => :Text, "json" => :Json }.freeze
    NAMES.each { |name, constant| autoload constant, "#{__dir__}/formatters/#{name}" }

    def self.named(name) = const_get(NAMES.fetch(name))
  end
  private_constant :Formatters
end
