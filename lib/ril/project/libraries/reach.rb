# frozen_string_literal: true

module RIL
  module Internal
    # The files of libraries that a project may load: all those of its locked gems, and what is required from there and
    # from the project. A library that computes what it requires may load any of its files.
    class LibraryReach
      attr_reader :compiled_files

      def initialize(finder, reader, own)
        @finder = finder
        @reader = reader
        @own = own
        @seen_features = Set[]
        @libraries_by_path = {}
        @whole = Set[].compare_by_identity
        @compiled_files = []
        @wave = {}.compare_by_identity
      end

      def follow(features)
        @finder.locked.each { |library| add_library(library) }
        features.each { |feature| add_feature(feature) }
        until @wave.empty?
          wave = @wave
          @wave = {}.compare_by_identity
          @reader.loads_of(wave).each { |library, all| all.each { |loads| add_loads(library, loads) } }
        end
        self
      end

      # A visitor leads to other files of its library, but the project has its text.
      def paths = @libraries_by_path.keys.reject { |path| @own.include?(path) }.sort

      def libraries = @libraries_by_path.values.uniq

      private

      def add_loads(library, loads)
        loads.features.each { |feature| add_feature(feature) }
        add_library(library) if loads.computed
        loads.relative_features.each { |feature| add_relative(library, feature, loads.path) } unless whole?(library)
      end

      def add_feature(feature)
        found = @finder.find(feature) if @seen_features.add?(feature) && !@own.provides?(feature)
        return unless found&.path

        found.path.end_with?(".rb") ? add_file(found.library, found.path) : @compiled_files << found.path
      end

      def add_relative(library, feature, from)
        return if feature.include?("\0")

        path = File.absolute_path("#{feature.delete_suffix(".rb")}.rb", File.dirname(from))
        add_file(library, path) if File.file?(path)
      end

      def whole?(library) = @whole.include?(library)

      def add_library(library)
        return unless @whole.add?(library)

        library.files.each { |path| add_file(library, path) }
        @compiled_files.concat(library.compiled_files)
      end

      def add_file(library, path)
        return if @libraries_by_path.key?(path) || (@own.include?(path) && !@own.visitor?(path))

        @libraries_by_path[path] = library
        (@wave[library] ||= []) << path
      end
    end
  end
end
