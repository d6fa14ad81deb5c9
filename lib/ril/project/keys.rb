# frozen_string_literal: true

module RIL
  module Internal
    # One name for each file, however its path is spelled and whether or not it exists.
    class Keys
      def initialize
        @folders = {}
        @by_current_folder = {}
      end

      def [](path)
        current = path.start_with?("/") ? "/" : Dir.pwd
        (@by_current_folder[current] ||= {})[path] ||= key_of(File.absolute_path(path.b.delete("\0"), current.b)).freeze
      end

      private

      def key_of(absolute_path)
        folder, name = File.split(absolute_path)
        File.join(@folders[folder] ||= File.directory?(folder) ? File.realpath(folder).b : key_of(folder), name)
      end
    end
  end
end
