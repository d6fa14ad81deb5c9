# frozen_string_literal: true

require "lint_roller"

module RIL
  # What RuboCop 1.72 and later load for <tt>plugins: ril</tt>. The gemspec names it, and RuboCop brings lint_roller.
  class Plugin < LintRoller::Plugin
    def about = LintRoller::About.new(name: "ril", version: VERSION, description: "Flow-aware cops")

    def supported?(context) = context.engine == :rubocop

    def rules(_context)
      require_relative "rubocop"
      LintRoller::Rules.new(type: :path, config_format: :rubocop, value: "#{__dir__}/rubocop/default.yml")
    end
  end
end
