# frozen_string_literal: true

module RIL
  # Rewrites files as Ruby loads them by +require+, +require_relative+, +load+ or autoload. Paths and lines stay as they
  # are. A file that cannot be rewritten loads as it is, with one warning.
  class Loader
    include Internal::Facade

    # Applies the rewriters, in order, to each file below the folder +under+ that is loaded from now on.
    def self.install(*rewriters, under: Dir.pwd) = new(rewriters, under).tap { Internal::Hook.add(_1) }

    def initialize(rewriters, folder)
      @backing = Internal::LoadRule.new(rewriters, folder)
    end

    def uninstall = Internal::Hook.remove(self)
  end
end

require_relative "loader/hook"
require_relative "loader/load_rule"
require_relative "loader/measuring"
require_relative "loader/source_locals"
