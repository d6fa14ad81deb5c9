# frozen_string_literal: true

require_relative "profiler"

module RIL
  # What rewritten code calls. It is no part of the interface.
  module Probe
    class << self
      def note(site, values) = profiling&.note(site, values)

      def note_first(site, values) = (note(site, Array.new(values).first(1)) if values in Array)

      def loaded(site, feature) = profiling&.loaded(site, feature)

      # It is given the first parameter, which may be a rest parameter, and may have been turned into a String.
      def missing(call, name)
        name = Array.new(name).first if name in Array
        name = String.new(name).scrub.to_sym if name in String
        profiling&.note_caller(caller_locations(2, 1)&.first, call, [name])
      end

      private

      def profiling = (Internal::Recording::Profiling.current if Ractor.current == Ractor.main)
    end
  end

  module Internal
    class Recording
      # Records the names and the code that dynamic calls are given.
      class Profiling < Recording
        VARIABLE = "RIL_PROFILE"
        OUTPUT = ".ril-profile.json"
        # A site with more values than this takes data, and not a choice of code.
        MAX_VALUES = 200
        MAX_BYTES = 65_536

        def self.stored(path) = StoredFile.profile(path)

        def initialize(...)
          super
          @files = {}
          @sites = []
          @numbers = {}
        end

        def rewriters = [Profiler.new(self)]

        def add_file(path, source = File.binread(path))
          @files[path] ||= [relative(path) || Text.utf8(File.absolute_path(path)), Native.digest(source)]
        end

        # The number by which rewritten code names a place.
        def site(*place) = @numbers[place] ||= (@sites << [*place, {}]).size - 1

        # Only names and text are recorded, and no method of theirs is called.
        def note(site, values)
          seen = @sites[site].last
          return unless (values in Array) && seen.size < MAX_VALUES

          texts = Array.new(values).map { plain(_1) }
          seen[texts] = true if texts.all? && texts.any?
        end

        def loaded(number, feature)
          path, line, column, call = @sites[number]
          name = plain(feature) or return
          note(number, [name])
          found = file_for(name.to_s, call, path)&.then { relative(_1) }
          note(site(path, line, column, "loaded"), [found]) if found
        end

        def note_caller(place, call, values)
          path = place&.path
          return unless @files.key?(path) || (call != "method_missing" && path && File.file?(path) && add_file(path))

          note(site(path, place.lineno, nil, call), values)
        end

        private

        def plain(value)
          return value if (value in Symbol) && plain(value.name)
          return unless value in String

          text = String.new(value)
          text.force_encoding("UTF-8") if text.ascii_only?
          text if text.encoding == Encoding::UTF_8 && text.valid_encoding? && text.bytesize <= MAX_BYTES
        end

        def file_for(name, call, path)
          name = File.absolute_path(name, File.dirname(File.realpath(path))) if call == "require_relative"
          $LOAD_PATH.resolve_feature_path(name)&.last || (name if call == "load")
        end

        def text_with(old)
          sites = @sites.dup.reject { _1.last.empty? }.group_by(&:first)
          own = @files.dup.map do |path, (name, digest)|
            recorded = sites.fetch(path, []).map do |_path, line, column, call, seen|
              Native::ProfiledSite.new(line, column, call, seen.keys)
            end
            Native::ProfiledFile.new(name, digest, recorded)
          end
          Native.write_profile([*old, *own])
        end
      end
    end
  end
end
