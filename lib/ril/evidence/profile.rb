# frozen_string_literal: true

require_relative "profile/expansion"
require_relative "profile/interception"
require_relative "profile/profiled_files"
require_relative "recording"

module RIL
  # What the dynamic calls of a program were given in some runs, as <tt>ril profile</tt> records it.
  class Profile
    include Internal::Facade

    # +column+ is nil for +method_missing+ and for an intercepted method. +seen+ has the arguments of each call.
    Site = Struct.new(:path, :line, :column, :call, :seen)

    def self.load(path) = new(Internal::StoredFile.profile(path).read, File.dirname(File.absolute_path(path)))

    # Under <tt>ril profile</tt>, records what the block gives for the arguments of each call of a method.
    def self.intercept_args(receiver, name, &) = Internal::Interception.install(receiver, name, &).then { nil }

    private_class_method :new

    def initialize(files, folder)
      @backing = Internal::ProfiledFiles.new(files, folder)
    end

    # The files that were loaded, from the folder that was profiled.
    def paths = @backing.paths

    def sites = @backing.sites

    # The program with a choice among what was seen at each dynamic call. If its file has changed since, it stays as it
    # is, with a warning.
    def apply(program)
      sites = @backing.sites_of(program)
      sites.empty? ? program : expand(program, sites)
    end

    def inspect = "#<RIL::Profile #{paths.size} files>"

    private

    # A site whose code does not fit its place is left as it is.
    def expand(program, sites)
      Internal::Expansion.new(sites).rewrite(program)
    rescue RewriteError
      Internal::Expansion.new(sites.select { |place, seen| fits?(program, place, seen) }).rewrite(program)
    end

    def fits?(program, place, seen)
      Internal::Expansion.new(place => seen).rewrite(program)
    rescue RewriteError
      false
    end
  end
end
