# frozen_string_literal: true

module RIL
  module Internal
    # Has the extension read the files of libraries, each once, and knows what they require.
    class LibraryReader
      # Less Ruby than this is too quickly read to be worth an entry in the cache.
      MIN_CACHED_FILES = 8
      MIN_CACHED_BYTES = 8000

      def self.cache_folder
        base = ENV.fetch("XDG_CACHE_HOME", "")
        base = File.join(ENV.fetch("HOME", "."), ".cache") unless base.start_with?("/")
        File.join(base, "ril") if base.start_with?("/")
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

      def batch(library, paths)
        folder = LibraryReader.cache_folder if worth_caching?(paths)
        caches = %w[libraries bodies].map { |kind| folder && File.join(folder, kind, library.id) }
        Native::LibraryBatch.new(paths, library.compiled?, *caches)
      end

      def worth_caching?(paths)
        paths.size >= MIN_CACHED_FILES || paths.sum { |path| File.size?(path).to_i } >= MIN_CACHED_BYTES
      end

      def read(batches)
        version = Native::RubyVersion.new(*Target.parse(RUBY_VERSION), false)
        @native.read_libraries(batches, version, LibraryReader.build).each { |loads| @loads[loads.path] = loads }
      end
    end
  end
end
