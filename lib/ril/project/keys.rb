# frozen_string_literal: true

module RIL
  module Internal
    # One name for each file, however its path is spelled and whether or not it exists.
    class Keys
      def initialize
        @folders = {}
      end

      def [](path)
        folder, name = File.split(File.absolute_path(path.b.delete("\0"), Dir.pwd.b))
        File.join(@folders[folder] ||= File.directory?(folder) ? File.realpath(folder).b : self[folder], name)
      end
    end
  end
end
