# frozen_string_literal: true

module RIL
  # The ways to print a report. Each has <tt>render(report)</tt>, which gives the text.
  module Formatters
    NAMES = { "text" => :Clang, "json" => :Json, "sarif" => :Sarif, "github" => :Github }.freeze
    NAMES.each_value { autoload _1, "#{__dir__}/formatters/#{_1.downcase}" }

    def self.named(name) = const_get(NAMES.fetch(name))
  end
  private_constant :Formatters
end
