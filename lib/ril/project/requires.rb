# frozen_string_literal: true

module RIL
  module Internal
    # Loads what a file requires, as Ruby would find it. A feature that is not found is taken to be from elsewhere.
    class Requires
      def initialize(store, load_path)
        @store = store
        @load_path = load_path.map { File.path(_1) }
      end

      def follow(entry)
        wave = [entry]
        seen = Set[@store.key(entry)]
        until wave.empty?
          wave = wave.flat_map { required_by(_1) + observed(_1) }.select { seen.add?(@store.key(_1)) }
          @store.load(wave)
        end
      end

      private

      def required_by(path)
        @store.requires(path).filter_map do |required|
          feature = required.feature
          next if feature.include?("\0")

          name = feature.end_with?(".rb") ? feature : "#{feature}.rb"
          candidates = folders(path, feature, required.relative).map { File.absolute_path(name, _1) }
          candidates.find { File.file?(_1) }&.then do |found|
            File.absolute_path?(path) ? found : found.delete_prefix(File.join(Dir.pwd, ""))
          end
        end
      end

      def observed(path)
        @store.profile && File.file?(path) ? @store.profiled_files.loaded_by(path).select { File.file?(_1) } : []
      end

      def folders(path, feature, relative)
        return [File.dirname(File.realpath(path))] if relative

        feature.start_with?("/", "./", "../") ? ["."] : @load_path
      end
    end
  end
end
