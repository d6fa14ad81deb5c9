# frozen_string_literal: true

require_relative "../macros/expander"
require_relative "../native/project_records"
require_relative "edits"
require_relative "evidence"
require_relative "keys"
require_relative "libraries"
require_relative "places"
require_relative "programs"
require_relative "solver"

module RIL
  module Internal
    # The native project, and what is known of each file beside its last good form.
    class Store
      include Edits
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

      def parse(path, source) = Native.parse(source, path, @target.for(path), false)
    end
  end
end
