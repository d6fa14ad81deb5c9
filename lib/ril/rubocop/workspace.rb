# frozen_string_literal: true

require "digest"
require_relative "../checking/project_check"

module RIL
  module Internal
    # The settings and the project that the cops see within RuboCop. Under <tt>--lsp</tt> and <tt>--server</tt> one
    # process makes many runs, so both follow the disk.
    class RuboCopWorkspace
      def settings
        path = Config.nearest_file(".")
        stamp = [Dir.pwd, path, path && Disk.stamp(path)]
        @settings = Config.new(path) unless stamp == @settings_stamp
        @settings_stamp = stamp
        @settings
      end

      # RuboCop gives each run its own Hash of options, so +run+ is that. The disk is looked at once in a run.
      # The cop will put the text that RuboCop has for +path+ into the project, and that may never be saved.
      def project(run, path)
        refresh unless run.equal?(@refreshed_run)
        @refreshed_run = run
        @borrowed << path
        @project
      end

      # The program to hand to a cop, which has the nodes that the project has given for that file.
      def share(program) = @project ? Store.of(@project).programs.share(program) : program

      def project_check = @project_check ||= ProjectCheck.new

      def settings_checksum = checksum([Config.nearest_file(".")].compact)

      def project_checksum(run)
        @project_checksum = checksum(project_files) unless run.equal?(@summed_run)
        @summed_run = run
        @project_checksum
      end

      private

      def folders = [Layout.root_of("."), "."].compact.uniq

      def project_files = [*Layout.files(folders) { nil }, *evidence_files, *manifest]

      def manifest = LibraryFinder.new(folders.first).manifest

      def evidence_files = [settings.profile, settings.contracts].compact

      def refresh
        basis = [settings, *[*evidence_files, *manifest].map { |path| Disk.stamp(path) }]
        basis == @basis ? catch_up : load_project
        warn_of_macro_errors
        @basis = basis
        @borrowed = Set[]
      end

      def load_project
        @disk = Disk.new(folders)
        paths, = @disk.changes
        @project = Project.new([], profile: settings.profile, gems: false)
        store = Store.of(@project)
        store.load(paths)
        store.find_libraries(folders, enabled: settings.gems?)
        store.observe(settings.contracts)
      end

      def catch_up
        changed, gone = @disk.changes
        on_disk, elsewhere = @borrowed.partition { |path| @disk.include?(path) }
        (gone + elsewhere).each { |path| @project.remove(path) }
        (changed + on_disk).each { |path| @project.update(path) }
        Store.of(@project).macros.look_at_disk
      end

      def warn_of_macro_errors
        messages = Store.of(@project).macros.errors.map(&:message)
        (messages - @macro_messages.to_a).each { |message| warn Text.prefixed("ril: ", message) }
        @macro_messages = messages
      end

      # Of the contents, so that a cache outlives a fresh checkout.
      def checksum(paths)
        sums = paths.map do |path|
          [path, Digest::SHA256.file(path).hexdigest]
        rescue SystemCallError
          [path]
        end
        Digest::SHA256.hexdigest(sums.inspect)
      end
    end
  end
end
