# frozen_string_literal: true

module RIL
  module Internal
    # Reads a file that a user has named. A pipe or a device is refused, since reading it might never end.
    module RegularFile
      def self.read(path)
        raise ReadError.new(path, "it is not a regular file") unless File.stat(path).file?

        File.binread(path)
      rescue SystemCallError => e
        raise ReadError.new(path, e.class.new.message)
      end
    end
  end
end
