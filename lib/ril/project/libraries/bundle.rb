# frozen_string_literal: true

require_relative "bundle_settings"
require_relative "installed_gems"
require_relative "lock_file"
require_relative "source_gems"

module RIL
  module Internal
    # Matches the gems of a lock file with those on the disk.
    class Bundle
      # The gem that is taken for a name. Its +library+ is nil if it is not installed.
      Choice = Struct.new(:entry, :library)

      def initialize(lock, system_gems)
        @lock = lock
        @system_gems = system_gems
        @settings = BundleSettings.new(File.dirname(lock.path))
        @installed = system_gems.in_homes(@settings.homes(system_gems.homes))
        @sources = SourceGems.new(@installed.homes, @settings)
      end

      def errors = @lock.errors + @settings.errors

      def libraries = @libraries ||= choices.values.filter_map(&:library).sort_by(&:name).freeze

      def missing = @missing ||= needed.reject { choices[_1].library }.sort.freeze

      # Bundler is in every bundle, though the lock file does not list it among the gems.
      def bundler
        versions = @installed.named("bundler") + @system_gems.named("bundler")
        gemspec = versions.find { _1.version == @lock.bundler_version } || versions.first
        gemspec && @installed.library(gemspec)
      end

      private

      def choices
        @choices ||= begin
          usable = @lock.entries.select { GemHomes.usable?(_1.platform) }
          usable.group_by(&:name).transform_values { choose(_1) }
        end
      end

      def choose(entries)
        plain, built = entries.partition { _1.platform == "ruby" }
        preferred = built + plain
        installed_choice(preferred, exact: true) || installed_choice(preferred, exact: false) ||
          Choice.new(preferred.first, nil)
      end

      def installed_choice(entries, exact:)
        entries.each do |entry|
          library = library_of(entry, exact)
          return Choice.new(entry, library) if library
        end
        nil
      end

      # Failing the exact platform, Bundler takes the locked version for any platform that runs here.
      def library_of(entry, exact)
        return @sources.library(entry) if %w[GIT PATH].include?(entry.source.kind)

        gemspec = @installed.named(entry.name).find do |candidate|
          candidate.version == entry.version && (!exact || candidate.platform == entry.platform)
        end
        gemspec && @installed.library(gemspec)
      end

      # Not what only the gems of other platforms depend on, such as the tools that compile a gem that came compiled.
      def needed
        names = @lock.dependencies | (choices.keys - @lock.entries.flat_map(&:dependencies))
        loop do
          more = choices.slice(*names).values.flat_map { _1.entry.dependencies } - names
          return names & choices.keys if more.empty?

          names |= more
        end
      end
    end
  end
end
