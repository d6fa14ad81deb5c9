# frozen_string_literal: true

module RIL
  module Internal
    # Has the extension read the files of libraries, each once, and knows what they require.
    class LibraryReader
      MIN_CACHED_FILES = 8

      def self.cache_folder
        base = ENV.fetch("XDG_CACHE_HOME", "")
        base = File.join(ENV.fetch("HOME", "."), ".cache") unless base.start_with?("/")
        File.join(base, "ril", "libraries") if base.start_with?("/")
      end

      # What a cache was written by.
      def self.build
        extension = $LOADED_FEATURES.find { |path| path.end_with?("/ril.so", "/ril.bundle") }
        @build ||= [VERSION, *(extension && Disk.stamp(extension).map(&:to_r))].join(" ")
      end

      def initialize(native)
        @native = native
        @loads = {}
      end

      # The LibraryLoads of the files, which are listed by their Library. One that cannot be read has none.
      def loads_of(paths_by_library)
        batches = paths_by_library.filter_map do |library, paths|
          unread = paths.reject { |path| @loads.key?(path) }
          batch(library, unread) unless unread.empty?
        end
        read(batches) unless batches.empty?
        paths_by_library.transform_values { |paths| paths.filter_map { |path| @loads[path] } }
      end

      private

      # A few files are quicker to read than to be worth an entry in the cache.
      def batch(library, paths)
        folder = LibraryReader.cache_folder if paths.size >= MIN_CACHED_FILES
        Native::LibraryBatch.new(paths, library.compiled?, folder && File.join(folder, library.id))
      end

      def read(batches)
        version = Native::RubyVersion.new(*Target.parse(RUBY_VERSION), false)
        @native.read_libraries(batches, version, LibraryReader.build).each { |loads| @loads[loads.path] = loads }
      end
    end
  end
end
