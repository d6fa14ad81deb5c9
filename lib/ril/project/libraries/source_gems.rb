# frozen_string_literal: true

require_relative "gem_homes"
require_relative "gemspec"
require_relative "library"

module RIL
  module Internal
    # The gems that a bundle takes from a Git repository or from a path. Such a folder may hold several.
    class SourceGems
      DEFAULT_GLOB = "{,*,*/*}.gemspec"
      REVISION_DIGITS = 12

      def initialize(homes, settings)
        @homes = homes
        @settings = settings
        @gemspecs = {}
      end

      # Nil if it is not on the disk.
      def library(entry)
        remote = entry.source.options["remote"] or return
        return from_folder(entry, @settings.expand(remote), "path") if entry.source.kind == "PATH"

        local = @settings.local_checkout(entry.name)
        local ? from_folder(entry, local, "local") : from_repository(entry, remote)
      end

      private

      def from_repository(entry, remote)
        revision = entry.source.options["revision"].to_s[0, REVISION_DIGITS]
        checkout = "#{File.basename(remote.tr(":", "/"), ".git")}-#{revision}"
        parents = [*@homes.map { File.join(_1, "bundler/gems") }, @settings.expand("vendor/cache")]
        parent = parents.find { File.directory?(File.join(_1, checkout)) } or return
        from_folder(entry, File.join(parent, checkout), revision, GemHomes.extension_folder(parent, checkout))
      end

      # Bundler takes a folder with no gemspec as a gem with its files in lib.
      def from_folder(entry, top, origin, *extension_folder)
        return unless File.directory?(top)

        gemspec = gemspec_of(entry, top)
        folder = gemspec ? File.dirname(gemspec.path) : top
        roots = (gemspec&.require_paths || ["lib"]).map { File.absolute_path(_1, folder) }
        extension = gemspec ? gemspec.extension? : false
        roots += extension_folder if extension
        id = "#{entry.name}-#{entry.version}@#{origin}"
        Library.new(entry.name, entry.version, id:, folder:, roots:, extension:)
      end

      def gemspec_of(entry, top)
        all = gemspecs(top, entry.source.options["glob"] || DEFAULT_GLOB)
        all.find { _1.name == entry.name } || all.find { File.basename(_1.path, ".gemspec") == entry.name } ||
          all.find { _1.name.nil? }
      end

      # Those nearest to the top come first.
      def gemspecs(top, glob)
        @gemspecs[[top, glob]] ||= begin
          paths = Dir.glob(glob, base: top).sort_by { [_1.b.count("/"), _1] }
          paths.filter_map { Gemspec.read(File.absolute_path(_1, top)) }
        end
      end
    end
  end
end
