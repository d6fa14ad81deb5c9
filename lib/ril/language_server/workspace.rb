# frozen_string_literal: true

require_relative "document"
require_relative "mending"
require_relative "settings"
require_relative "uri"

module RIL
  module Internal
    class LanguageServer
      # The project as the editor has it: the open buffers, over the files on the disk.
      class Workspace
        CHUNK = 256

        # It grows with each change, of a buffer or of a file.
        attr_reader :revision
        # It grows when the folders or the settings change, and the project is loaded again.
        attr_reader :loads

        def initialize(connection, options, required_files)
          @connection = connection
          @options = options
          @required_files = required_files
          @documents = {}
          @unsynced = Set[]
          @revision = @loads = 0
        end

        def start(folders, shows_progress:)
          @shows_progress = shows_progress
          move_to(folders)
          # Without a .ril.yml, the baseline and the contracts are looked for in the current folder.
          Dir.chdir(@folders.first) if @folders.any?
        end

        def folders = @folders.dup

        def move_to(folders)
          @folders = folders.select { File.directory?(_1) && !Layout.too_wide?(_1) }
          @project = nil
          @loads += 1
          @revision += 1
        end

        def documents = @documents.values

        def document(uri) = @documents[URI.path(uri)]

        def open(uri, text, version)
          return if mirror?(uri)

          path = URI.path(uri)
          touch(@documents[path] = Document.new(uri, path, text, version))
        end

        def touch(document)
          @unsynced << document
          @revision += 1
        end

        def close(document)
          @unsynced.delete(@documents.delete(document.path))
          @revision += 1
          return unless @project

          @disk.include?(document.path) ? @project.update(document.path) : @project.remove(document.path)
        end

        # With every buffer in it, apart from one that the caller deals with.
        def project(except: nil)
          @project ||= load
          (@unsynced - [except]).each { sync(_1) }
          expand_macros
          @project
        end

        def store(...) = project(...).then { @store }

        def seconds_to_poll = @disk&.seconds_to_poll

        def rescan
          return move_to(@folders) unless @project && settings.stamp == @settings_stamp

          changed, gone = @disk.changes.map { |paths| paths.reject { buffer_of(_1) } }
          gone.each { @project.remove(_1) }
          changed.each { @project.update(_1) }
          @revision += 1 if changed.any? || gone.any?
          rescan_for_macros
        end

        # Macros also read files that are no part of the project, such as a schema in SQL.
        def rescan_for_macros
          @revision += 1 if @project && @store.macros.look_at_disk
        end

        # The buffer of the file, or else its text in the project.
        def text_of(path)
          buffer_of(path) || Document.new(URI.of(path), path, Text.utf8(@store.source(path)))
        end

        private

        # Another version of a file, as in the left half of a diff, would define all that is in it a second time.
        def mirror?(uri)
          path = URI.mirrored_path(uri) or return false
          File.file?(path) || @folders.any? { |folder| path.b.start_with?(File.join(folder, "").b) }
        end

        def buffer_of(path) = @documents[path] || documents.find { File.identical?(_1.path, path) }

        def load
          @settings_stamp = settings.stamp
          @unsynced.merge(documents)
          load_macros
          @disk = Disk.new(@folders)
          Project.new([], ruby: settings.ruby, gems: false, profile: settings.profile).tap { |project| fill(project) }
        end

        def fill(project)
          @store = Store.of(project)
          index(@disk.changes.first)
          find_libraries
          @store.observe(settings.contracts)
          @store.native.prepare
        end

        def load_macros = @folders.each { |folder| @required_files.load(Config.nearest(folder)) }

        # It is done here, where no message can interrupt it. An error is shown without its line, which edits move.
        def expand_macros
          @store.macros.errors.each { |error| @connection.show_once("#{error.path}: #{error.reason}") }
        end

        def find_libraries = @store.find_libraries(@folders, enabled: settings.gems?).notes.each { @connection.log(_1) }

        def index(paths)
          progress = Progress.new(@connection, @shows_progress)
          paths.each_slice(CHUNK).with_index do |chunk, index|
            progress.report(index * CHUNK, paths.size)
            @store.load(chunk)
          end
        ensure
          progress&.finish
        end

        def settings = Settings.new(@connection, @options, @folders)

        def sync(document) = @unsynced.delete(document).then { Mending.put(document, @store) }
      end
    end
  end
end
