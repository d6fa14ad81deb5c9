# frozen_string_literal: true

require_relative "gem_homes"
require_relative "gemspec"
require_relative "shared_folders"

module RIL
  module Internal
    # The gems for this platform in some gem homes, and Ruby's default gems.
    class InstalledGems
      attr_reader :homes, :shared

      def initialize(homes, shared)
        @homes = homes
        @shared = shared
        @default_folder = GemHomes.default_specifications
        @gemspecs = {}
        @libraries = {}
      end

      # The gems of other homes. A gem that both have is one library.
      def in_homes(homes) = dup.tap { _1.move_to(homes) }

      # In RubyGems' order: by name, the newest first, and one built for this platform before a plain one.
      def all = @all ||= sort(gemspecs(paths.values.flatten))

      def named(name) = sort(gemspecs(paths.fetch(group_of(name), [])).select { _1.name == name })

      def defaults = gemspecs(paths.values.flatten.select { default?(_1) })

      # The gems that +require+ takes instead of the default gems of the same name.
      def upgrades = defaults.map { named(_1.name).first }

      # Nil if its files are gone.
      def library(gemspec)
        @libraries.fetch(gemspec.full_name) do
          @libraries[gemspec.full_name] = in_own_folder(gemspec) || shared.adopt(gemspec)
        end
      end

      protected

      def move_to(homes)
        @homes = homes
        @paths = @all = nil
      end

      private

      # The paths of the gemspecs in groups, so that a gem is found without reading them all.
      def paths
        @paths ||= begin
          folders = [*homes.map { File.join(_1, "specifications") }, @default_folder]
          found = folders.flat_map { |folder| Dir.glob("*.gemspec", base: folder).map { File.join(folder, _1) } }
          found.group_by { group_of(File.basename(_1)) }
        end
      end

      # A file's name does not tell where the gem's name ends, as in http-2-1.0.0.
      def group_of(name) = name.b.sub(/-\d.*/m, "")

      def gemspecs(paths)
        read = paths.filter_map { |path| @gemspecs[path] ||= Gemspec.read(path) }
        read.select { _1.name && _1.version && Gem::Version.correct?(_1.version) && GemHomes.usable?(_1.platform) }
      end

      def sort(gemspecs)
        gemspecs.group_by(&:name).sort.flat_map do |_, versions|
          ranked = versions.each_with_index.sort_by do |gemspec, index|
            [Gem::Version.new(gemspec.version), gemspec.platform == "ruby" ? 0 : 1, -index]
          end
          ranked.reverse.map(&:first)
        end
      end

      def default?(path) = File.dirname(path) == @default_folder

      def in_own_folder(gemspec)
        return if default?(gemspec.path)

        home = File.dirname(gemspec.path, 2)
        id = gemspec.full_name
        folder = File.join(home, "gems", id)
        roots = gemspec.require_paths.map { File.absolute_path(_1, folder) } << GemHomes.extension_folder(home, id)
        roots.select! { File.directory?(_1) }
        return if roots.empty? && %w[app sig].none? { File.directory?(File.join(folder, _1)) }

        Library.new(gemspec.name, gemspec.version, id:, folder:, roots:, extension: gemspec.extension?)
      end
    end
  end
end
