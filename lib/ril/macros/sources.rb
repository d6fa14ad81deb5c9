# frozen_string_literal: true

module RIL
  module Internal
    # The files and classes that macros read: those of the project, and else what lies on the disk.
    class MacroSources
      attr_reader :dependencies

      def initialize(store, native)
        @store = store
        @native = native
        @dependencies = Dependencies.new
        @versions = Hash.new(0)
        @signature_errors = {}
      end

      def note_edit(key) = @versions[key] += 1

      def key(path) = @store.key(path)

      def signature_error(text)
        @signature_errors.fetch(text) { @signature_errors[text] = Native.signature_error(text) }
      end

      def program(path)
        key = key(path)
        program_of(key) || dependencies.ask([:derived, :program, key]) { parse(key) }
      end

      def read(path)
        key = key(path)
        depend_on(key)
        @native.file(key) ? program_of(key).source : text_on_disk(key)
      end

      def paths(folder)
        prefix = File.join(key(File.join(folder, ".ril")).delete_suffix(".ril"), "")
        dependencies.ask([:disk, :paths, prefix]) do
          on_disk = Dir.glob("**/*", base: prefix).map { |name| prefix + name.b }.select { |path| File.file?(path) }
          (on_disk | @store.keys.select { |key| key.start_with?(prefix) }).sort.map { |key| Text.utf8(key) }.freeze
        end
      end

      def ancestors(name) = dependencies.ask([:classes, :ancestors, name]) { @native.last_ancestors(name).freeze }

      def descendants(name) = dependencies.ask([:classes, :descendants, name]) { @native.last_descendants(name).freeze }

      def bodies(name)
        dependencies.ask([:classes, :openings, name]) { @native.openings(name).map(&:key) }
        @native.openings(name).filter_map { |match| program_of(match.key)&.then { Native.node_at(_1, match.node) } }
      end

      private

      def depend_on(key) = dependencies.ask([:file, key]) { @versions[key] }

      def program_of(key)
        depend_on(key)
        @native.file(key)&.then { |file| @store.programs.of([file]).first }
      end

      def parse(key)
        text_on_disk(key)&.then { |text| @store.parse(Text.utf8(key), text) }
      rescue FileError
        nil
      end

      def text_on_disk(key)
        dependencies.ask([:derived, :text, key]) do
          dependencies.ask([:disk, :stamp, key]) { Disk.stamp(key) }
          text = RegularFile.read(key).force_encoding("UTF-8").freeze
          @native.note_source(key, key, text)
          text
        rescue FileError
          nil
        end
      end
    end
  end
end
