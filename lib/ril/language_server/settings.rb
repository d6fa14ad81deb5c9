# frozen_string_literal: true

require_relative "../project/folders"
require_relative "../project/libraries/finder"

module RIL
  module Internal
    class LanguageServer
      # What the command line and the .ril.yml say of the project in some folders, as the disk has it now.
      class Settings
        def initialize(connection, options, folders)
          @connection = connection
          @options = options
          @folders = folders
        end

        def ruby = @options[:ruby]

        def gems? = config.gems?

        def profile = evidence(Profile, :profile)

        def contracts = evidence(Contracts, :contracts)

        # When it changes, the project must be loaded again.
        def stamp
          named = %i[profile contracts].filter_map { file_of(_1) }
          settings = @folders.map { |folder| File.join(folder, Config::FILE) }
          [*named, *settings, *manifest].map { |path| Disk.stamp(path) }
        end

        private

        def manifest = LibraryFinder.new(@folders.first).manifest

        def config = @folders.empty? ? Config.new(nil) : Config.nearest(*@folders)

        def file_of(name) = @options.fetch(name) { config.public_send(name) }

        def evidence(kind, name)
          file_of(name)&.then { kind.load(_1) }
        rescue Error => e
          @connection.show_once(e.message)
          nil
        end
      end
    end
  end
end
