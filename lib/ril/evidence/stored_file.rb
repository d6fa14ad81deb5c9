# frozen_string_literal: true

require_relative "../native/evidence_records"
require_relative "../project/atomic_file"
require_relative "../project/regular_file"

module RIL
  module Internal
    # A file of contracts or a profile. The block of +new+ reads its text, and gives a String if that is damaged.
    class StoredFile
      attr_reader :path

      def self.contracts(path) = new(path) { Native::Contracts.read(_1) }

      def self.profile(path) = new(path) { Native.read_profile(_1) }

      def initialize(path, &reader)
        @path = File.path(path)
        @reader = reader
      end

      def read
        content = @reader.call(RegularFile.read(path))
        raise FileError.new(path, content) if content.is_a?(String)

        content
      end

      # Yields what the file holds, or nil, and writes the text that the block gives. Other processes wait meanwhile.
      # The lock is on the folder, since the file is replaced.
      def update
        File.open(folder) do |lock|
          lock.flock(File::LOCK_EX)
          AtomicFile.write(path, yield(File.exist?(path) ? read : nil))
        end
      rescue SystemCallError => e
        raise FileError.new(path, "it cannot be written: #{e.class.new.message}")
      end

      # Raises now what +update+ would raise later.
      def check
        read if File.exist?(path)
        return if File.directory?(folder) && File.writable?(folder)

        raise FileError.new(path, "its folder cannot be written")
      end

      private

      def folder = File.dirname(File.exist?(path) ? File.realpath(path) : path)
    end
  end
end
