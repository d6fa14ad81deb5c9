# frozen_string_literal: true

module RIL
  module Internal
    # The files below some folders, and how they have changed since the last look.
    class Disk
      # Looking takes at most this share of the time, for a client that does not watch files.
      POLLING_SHARE = 50
      MIN_SECONDS = 2

      attr_reader :folders, :seconds_to_poll

      def initialize(folders)
        @folders = folders
        @stamps = {}
      end

      # The paths that are new or have changed, and those that have gone.
      def changes
        start = Process.clock_gettime(Process::CLOCK_MONOTONIC)
        before = @stamps
        @stamps = Layout.files(folders) { nil }.to_h { [_1, Disk.stamp(_1)] }
        @seconds_to_poll = [(Process.clock_gettime(Process::CLOCK_MONOTONIC) - start) * POLLING_SHARE, MIN_SECONDS].max
        [@stamps.reject { |path, stamp| before[path] == stamp }.keys, before.keys - @stamps.keys]
      end

      def include?(path) = @stamps.key?(path) || @stamps.each_key.any? { File.identical?(_1, path) }

      def self.stamp(path)
        File.stat(path).then { [_1.mtime, _1.ctime, _1.size] }
      rescue SystemCallError
        []
      end
    end
  end
end
