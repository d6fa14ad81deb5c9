# frozen_string_literal: true

require_relative "libraries/own_files"
require_relative "libraries/reach"
require_relative "libraries/reader"

module RIL
  module Internal
    # Keeps the libraries under a project in step with what its files require.
    class Libraries
      MAX_NAMED = 10
      # An outline has this for `Bundler.require`.
      BUNDLE = "Gemfile"

      # The names of those that are locked or required, and not installed.
      attr_reader :missing

      # The lock file is looked for at and above the first of the +folders+. Unless +enabled+, all libraries are
      # unknown.
      def initialize(native, keys, folders, enabled:)
        @native = native
        @keys = keys
        @folders = folders
        @enabled = enabled
        @finder = LibraryFinder.new(folders.first, enabled:)
        @reader = LibraryReader.new(native)
        @missing = []
        @compiled_files = []
      end

      def errors = @finder.errors

      # What the user is told once, a line each.
      def notes = [*errors.map(&:message), *note_of_missing]

      # Does nothing unless the project's files, or what they require, have changed.
      def update(keys_of_files)
        basis = [@native.features, keys_of_files]
        return if basis == @basis

        own = OwnFiles.new(keys_of_files, @folders, @keys)
        @bundled = basis.first.include?(BUNDLE) ? @finder.bundled_features : []
        features = (basis.first | @bundled).reject { |feature| feature == BUNDLE || own.provides?(feature) }
        use(@enabled ? reachable(features, own) : none(features, own))
        @basis = basis
      end

      # Whether a compiled extension may define a method of that name. It has to spell the name to do so.
      def compiled_method?(name)
        spelled = "#{name}\0".b
        @compiled_files.any? { |path| compiled_code(path).include?(spelled) }
      end

      private

      def note_of_missing
        return if missing.empty?

        names = missing.first(MAX_NAMED).map { |name| Text.printable(name) }.join(", ")
        more = " and #{missing.size - MAX_NAMED} more" if missing.size > MAX_NAMED
        "not installed, so what they define is unknown: #{names}#{more}"
      end

      def reachable(features, own)
        reach = LibraryReach.new(@finder, @reader, own).follow(features)
        unknown = features.reject { |feature| @finder.find(feature) || may_be_own?(feature, own) }
        @missing = (@finder.missing | unknown.map { |feature| gem_name_of(feature, own) }).sort
        @compiled_files = reach.compiled_files
        signatures = reach.libraries.filter_map(&:signature_folder).sort + @finder.collection_folders
        Native::LibraryChoice.new(reach.paths, signatures, @missing.any?, *modules_in_doubt(features, own))
      end

      # What the Gemfile names is a gem, though the project often has a namesake such as config/initializers/devise.rb.
      def may_be_own?(feature, own) = own.may_provide?(feature) && !@bundled.include?(feature)

      # A compiled file that is installed may be a copy of the project's own extension.
      def modules_in_doubt(features, own)
        compiled = features.select { |feature| @finder.find(feature)&.path&.end_with?(*Library::COMPILED) }
        missing_modules, extended_modules = modules_of(@missing, own)
        [missing_modules, extended_modules | modules_of(compiled, own).last]
      end

      # If its first part is there, the rest is what is missing.
      def gem_name_of(feature, own)
        first = feature[%r{\A[^/]*}]
        own.provides?(first) || @finder.find(first) ? feature : first
      end

      def none(features, own)
        unknown = features.reject { |feature| may_be_own?(feature, own) }
        Native::LibraryChoice.new([], [], true, *modules_of(unknown, own))
      end

      # The gem `delayed_job` may have `DelayedJob` or `Delayed`. Those that the project has itself come second.
      def modules_of(names, own)
        stems = names.flat_map { |name| [name, name[%r{\A[^-/]*}], name[%r{\A[^-/_]*}]] }
        stems.uniq.sort.partition { |stem| !own.provides?(stem) }
      end

      def use(choice)
        @native.use_libraries(choice) unless choice == @choice
        @choice = choice
      end

      def compiled_code(path)
        (@compiled_code ||= {})[path] ||= RegularFile.read(path)
      rescue FileError
        ""
      end
    end
  end
end
