# frozen_string_literal: true

module RIL
  module Internal
    # The folders in which a project's settings and markers are looked for.
    module Folders
      # The folder and all above it, nearest first, as absolute paths.
      def self.upward(folder)
        folders = [String.new(File.absolute_path(folder.b, Dir.pwd.b), encoding: "UTF-8")]
        folders << File.dirname(folders.last) until File.dirname(folders.last) == folders.last
        folders
      end
    end
  end
end
