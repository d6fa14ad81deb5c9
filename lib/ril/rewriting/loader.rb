# frozen_string_literal: true

module RIL
  # Rewrites files as Ruby loads them by +require+, +require_relative+, +load+ or autoload. Paths and lines stay as they
  # are. A file that cannot be rewritten loads as it is, with one warning.
  class Loader
    OWN_FILES = "#{File.expand_path("../..", __dir__)}/".b.freeze
    private_constant :OWN_FILES

    # Applies the rewriters, in order, to each file below the folder +under+ that is loaded from now on.
    def self.install(*rewriters, under: Dir.pwd) = new(rewriters, under).tap { Hook.add(_1) }

    def initialize(rewriters, folder)
      @rewriters = rewriters.map { _1.is_a?(Class) ? _1.new : _1 }
      @folder = File.join(File.realpath(folder), "").b
    end

    def uninstall = Hook.remove(self)

    private

    def covers?(path)
      real = File.realpath(path).b
      real.start_with?(@folder) && !real.start_with?(OWN_FILES)
    rescue SystemCallError
      false
    end

    # Each file gets copies of the rewriters, since threads may load files at the same time.
    def rewrite(program) = @rewriters.reduce(program) { |result, rewriter| rewriter.dup.rewrite(result) }
  end
end

require_relative "loader/hook"
require_relative "loader/measuring"
require_relative "loader/source_locals"
