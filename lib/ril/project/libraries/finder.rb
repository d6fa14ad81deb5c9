# frozen_string_literal: true

require_relative "../folders"
require_relative "bundle"
require_relative "gemfile"
require_relative "load_path"
require_relative "rbs_collection"

module RIL
  module Internal
    # Finds a project's libraries on the disk as Bundler and RubyGems would. It runs no Gemfile, gemspec or gem.
    class LibraryFinder
      # Both are nil for a feature that is built into Ruby.
      Found = Struct.new(:path, :library)

      BUILT_IN = /\A(thread|enumerator|fiber|rational|complex|ruby2_keywords)(\.rb|\.so)?\z/
      NOT_ON_LOAD_PATH = %r{\A(/|~|\./|\z)|(\A|/)\.\.(/|\z)|\0}

      attr_reader :lock_file

      # Unless +enabled+, it reads no lock file and no signatures.
      def initialize(folder, enabled: true)
        @folders = folder ? Folders.upward(folder).reject { Layout.too_wide?(_1) } : []
        @enabled = enabled
        @lock_file = LockFile.nearest(@folders) if enabled
        @found = {}
      end

      def locked = bundle ? bundle.libraries : []

      def missing = bundle ? bundle.missing : []

      def errors = (bundle ? bundle.errors : []) + (@gemfile ? @gemfile.errors : []) + collection.errors

      # The file that says which gems the project has.
      def manifest = lock_file || Gemfile.nearest(@folders)

      # What <tt>Bundler.require</tt> asks for. Locked gems are read whole, so with a lock file that adds nothing.
      def bundled_features
        return [] if lock_file

        @gemfile ||= Gemfile.nearest(@folders)&.then { |path| Gemfile.new(path) }
        return [] unless @gemfile

        @gemfile.dependencies.flat_map { |dependency| dependency.features || features_of_gem(dependency.name) }
      end

      def collection_folders = collection.folders

      # What <tt>require feature</tt> would load.
      def find(feature)
        @found.fetch(feature) { @found[feature] = search(String.new(feature, encoding: "UTF-8")).freeze }
      end

      private

      # Bundler takes rack/cors for rack-cors too, and passes over a gem that has neither file.
      def features_of_gem(name)
        return [name] if !@enabled || installed.named(name).empty?

        [name, name.tr("-", "/")].select { |feature| find(feature) }.first(1)
      end

      def search(feature)
        return if !feature.valid_encoding? || feature.match?(NOT_ON_LOAD_PATH)
        return Found.new(nil, nil) if feature.match?(BUILT_IN)

        feature = feature.squeeze("/").gsub("/./", "/")
        load_path.find(feature) || (other_gems.find(feature) unless bundle)
      end

      # Gems that come before Ruby's own folders, and then those.
      def load_path
        @load_path ||= begin
          first = bundle ? [*locked, bundle.bundler].compact : installed.upgrades.filter_map { installed.library(_1) }
          LoadPath.new(first, installed.shared)
        end
      end

      # RubyGems turns to these when the load path does not have a feature.
      def other_gems = @other_gems ||= LoadPath.new(installed.all.filter_map { installed.library(_1) })

      def bundle = @bundle ||= lock_file && Bundle.new(LockFile.new(lock_file), installed)

      def installed = @installed ||= InstalledGems.new(GemHomes.system, SharedFolders.new { adopt_gems })

      # Locked gems have the first claim to shared files. Others name what is left, such as the files of json.
      def adopt_gems
        others = bundle ? installed.defaults : installed.all
        others.each { installed.library(_1) }
      end

      def collection = @collection ||= RbsCollection.new(@enabled ? @folders : [])
    end
  end
end
