# frozen_string_literal: true

module RIL
  module Internal
    # The records of a profile, and which of them belongs to a file on the disk.
    class ProfiledFiles
      def initialize(files, folder)
        @files = files.to_h { |file| [file.path, file] }
        @by_name = @files.keys.group_by { File.basename(_1) }
        @folder = folder
        @warned = Set[]
      end

      def paths = @files.keys

      def sites
        @files.values.flat_map do |file|
          file.sites.map { |site| Profile::Site.new(file.path, site.line, site.column, site.call, site.seen) }
        end
      end

      def sites?(path) = records_for(path).any? { @files[_1].sites.any? }

      def record?(path) = records_for(path).any?

      # The files that the calls of one file have loaded.
      def loaded_by(path)
        records_for(path).flat_map do |name|
          folder = Text.utf8(File.realpath(path)).delete_suffix(name)
          loads = @files[name].sites.select { |site| site.call == "loaded" }
          loads.flat_map(&:seen).map { |arguments| "#{folder}#{arguments.first}" }
        end
      end

      # What was seen in the program, by the line, the column and the call.
      def sites_of(program)
        names = records_for(program.path)
        return {} if names.empty?

        digest = Native.digest(program.source)
        current = names.find { |name| @files[name].digest == digest }
        return seen_by_place(@files[current]) if current

        warn_of_change(program.path) if names.any? { |name| same_file?(name, program.path) }
        {}
      end

      private

      # The folder may be elsewhere now, so a record fits any file with the end of its path and the same content.
      def records_for(path)
        full = Text.utf8(File.exist?(path) ? File.realpath(path) : File.absolute_path(path))
        @by_name.fetch(File.basename(full), []).select { full.end_with?(File.join("/", _1)) }
      end

      def seen_by_place(file) = file.sites.to_h { |site| [[site.line, site.column, site.call], site.seen] }

      def same_file?(name, path) = [@folder, "."].any? { File.identical?(File.absolute_path(name, _1), path) }

      def warn_of_change(path)
        return unless @warned.add?(path)

        warn "ril: #{Text.printable(path)} has changed since it was profiled, so its record is set aside"
      end
    end
  end
end
