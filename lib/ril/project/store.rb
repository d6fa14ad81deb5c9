# frozen_string_literal: true

require_relative "../macros/expander"
require_relative "../native/project_records"
require_relative "evidence"
require_relative "keys"
require_relative "libraries"
require_relative "places"
require_relative "programs"
require_relative "regular_file"
require_relative "solver"

module RIL
  module Internal
    # The native project, and what is known of each file beside its last good form.
    class Store
      include Places

      # +draft+ is the text as it is now, when that does not parse.
      Entry = Struct.new(:path, :error, :draft)

      def self.of(project) = Facade.backing_of(project)

      attr_reader :target, :profile, :contracts, :programs, :solver, :libraries, :macros

      def initialize(target, goals, seconds, profile)
        unless (goals.nil? || (goals.is_a?(Integer) && goals.positive?)) && (seconds in nil | (0..))
          raise UsageError, "max_goals is a positive Integer or nil, and max_seconds is a number or nil"
        end

        @target = target
        @native = Native::Project.new(Layout.core_signatures, goals.to_i, seconds&.to_f)
        @profile = profile.nil? || profile.is_a?(Profile) ? profile : Profile.load(profile)
        @entries = {}
        @programs = Programs.new(self, @native)
        @macros = Expander.new(self, @native)
        @solver = Solver.new(@native, @programs, @macros)
        @keys = Keys.new
        @lock = Thread::Mutex.new
      end

      # For questions. Edits go through the store, which has to know of them.
      def native
        macros.settle
        @native
      end

      def keys = @entries.keys

      def requires(path) = @native.requires(key(path))

      def paths = @entries.values.map(&:path).reject { _1.end_with?(".rbs") || File.directory?(_1) }

      def errors = @entries.values.filter_map(&:error)

      def include?(path) = !path.nil? && @entries.key?(key(path))

      # The last text that parsed. The file of a library goes by its path.
      def source(path) = @native.source(key(path)) || @native.source(path)

      def note(error) = @entries[key(error.path)] = Entry.new(error.path, error)

      def profiled_files = profile && Facade.backing_of(profile)

      def key(path) = @keys[path]

      def load(paths)
        special, sources = paths.uniq { key(_1) }.partition { _1.end_with?(".rbs") || profiled_files&.sites?(_1) }
        special.each { |path| @lock.synchronize { update_entry(path, nil) } }
        load_sources(sources)
        update_libraries
      end

      # From now on the project stands on libraries. +folders+ are those that it was given. Where +enabled+ is nil, its
      # settings decide.
      def find_libraries(folders, enabled: nil)
        enabled = Config.nearest(*folders.first(1), ".").gems? if enabled.nil?
        @libraries = Libraries.new(@native, @keys, folders, enabled:)
        update_libraries
        @libraries
      end

      def observe(contracts)
        return unless contracts

        @contracts = contracts.is_a?(Contracts) ? contracts : Contracts.load(contracts)
        @native.observe(Facade.backing_of(@contracts))
        macros.observe(Evidence.new(self, @contracts))
      end

      def update(path, source)
        raise UsageError, "the source of #{path} is a String, not #{source.inspect}" unless source in String | nil

        @lock.synchronize { update_entry(path, source).tap { update_libraries } }
      end

      # Makes the project agree with a program that is already lowered.
      def sync(program)
        name = key(program.path)
        return if @native.file(name)&.same_source?(program)

        @entries[name] ||= Entry.new(program.path)
        editing(name) { @native.replace(name, program) }
        # It may have been rewritten, so that its source would not give it again.
        @native.file(name)&.keep(program)
        update_libraries
      end

      def remove(path) = @lock.synchronize { forget(path).tap { update_libraries } }

      def parse(path, source) = Native.parse(source, path, @target.for(path), false)

      private

      def load_sources(paths)
        files = paths.map { |path| Native::ProjectFile.new(key(path), path, @target.for(path)) }
        files.each { |file| @entries[file.key] = Entry.new(file.path) }
        editing(*files.map(&:key)) { @native.load(files) }.each { |error| leave_out(error) }
      end

      def update_entry(path, source)
        entry = @entries[key(path)] ||= Entry.new(path)
        entry.error = failure { replace(entry.path, source ||= read(path)) }
        entry.draft = entry.error && source.dup
        forget(path) if ErbTemplate.behind?(entry.error, target, source)
        entry.error.nil?
      end

      def update_libraries
        @libraries&.update(keys)
        macros.outdate
      end

      def editing(*keys, &)
        solver.forget
        macros.editing(keys, &)
      end

      def leave_out(error) = ErbTemplate.behind?(error, target) ? forget(error.path) : note(error)

      def forget(path)
        name = key(path)
        editing(name) { path.end_with?(".rbs") ? @native.replace_signatures(name, nil) : @native.replace(name, nil) }
        !@entries.delete(name).nil?
      end

      def replace(path, source)
        name = key(path)
        unless path.end_with?(".rbs")
          program = parse(path, source).then { profile&.apply(_1) || _1 }
          return editing(name) { @native.replace(name, program) }
        end

        reason = editing(name) { @native.replace_signatures(name, source) }
        raise FileError.new(path, reason) if reason
      end

      def failure
        yield
        nil
      rescue FileError => e
        e
      end

      def read(path) = RegularFile.read(path).force_encoding("UTF-8")
    end
  end
end
