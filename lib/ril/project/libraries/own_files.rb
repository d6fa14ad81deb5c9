# frozen_string_literal: true

module RIL
  module Internal
    # The files of a project, as a +require+ may mean them. What the project has itself is taken from no library.
    class OwnFiles
      # Tools put folders of these names on the load path.
      LOAD_PATH_FOLDERS = %w[/lib/ /test/ /spec/].freeze

      # +folders+ are those that the project was given.
      def initialize(keys_of_files, folders, keys)
        @by_name = keys_of_files.group_by { |key| File.basename(key) }
        @roots = folders.map { |folder| keys[File.join(folder, "_")].chomp("_") }
        @keys = keys
      end

      def include?(path) = @by_name[File.basename(path).b]&.include?(@keys[path]) || false

      # Whether it lies outside the project's folders, as a gem's file does that an editor has opened.
      def visitor?(path) = @roots.any? && !@keys[path].start_with?(*@roots)

      # Whether the feature is a file in a folder that is usually on the load path.
      def provides?(feature)
        folders_with(feature).any? do |folder|
          @roots.include?(folder) || (folder.end_with?(*LOAD_PATH_FOLDERS) && !visitor?(File.join(folder, "_")))
        end
      end

      # Whether some load path would lead to a file of the project. A path from the current folder is no library's.
      def may_provide?(feature) = feature.start_with?(".", "/") || folders_with(feature).any?

      private

      def folders_with(feature)
        ending = "#{feature.delete_suffix(".rb")}.rb".b.delete("\0")
        namesakes = @by_name.fetch(File.basename(ending), [])
        namesakes.select { |key| key.end_with?("/".b + ending) }.map { |key| key.delete_suffix(ending) }
      end
    end
  end
end
