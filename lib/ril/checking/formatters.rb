# frozen_string_literal: true

module RIL
  module Internal
    # The ways to print a report. Each has <tt>render(report)</tt>, which gives the text.
    module Formatters
      NAMES = { "text" => -> { Clang }, "json" => -> { Json }, "sarif" => -> { Sarif },
                "github" => -> { Github } }.freeze
      %i[Clang Json Sarif Github].each { |name| autoload name, "#{__dir__}/formatters/#{name.downcase}" }

      def self.named(name) = NAMES.fetch(name).call
    end
  end
end
