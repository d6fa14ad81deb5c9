# frozen_string_literal: true

require_relative "folders"

module RIL
  module Internal
    # The settings of a project, from its .ril.yml. Paths in them are relative to that file.
    class Config
      FILE = ".ril.yml"
      CONTRACTS_FILE = ".ril-contracts.json"
      GLOB = File::FNM_PATHNAME | File::FNM_EXTGLOB | File::FNM_DOTMATCH

      autoload :Validation, "#{__dir__}/config/validation"

      def self.nearest(*folders) = new(nearest_file(*folders))

      # The file that is nearest to one of the folders, tried in order.
      def self.nearest_file(*folders)
        above = folders.flat_map { |folder| Folders.upward(folder) }
        above.map { File.join(_1, FILE) }.find { File.file?(_1) }
      end

      class << self
        attr_reader :forgiver

        # From now on a file with a fault counts as empty, and the block is given the error. A server must go on.
        def forgive(&block) = @forgiver = block
      end

      attr_reader :root

      def initialize(path)
        @path = path && String.new(path, encoding: "UTF-8")
        @root = String.new(path ? File.dirname(File.absolute_path(path)) : Dir.pwd, encoding: "UTF-8")
        @settings = path ? Validation.new(@path).read : {}
      rescue UsageError => e
        (Config.forgiver or raise).call(e)
        @settings = {}
      end

      def ruby = @settings["ruby"]

      def gems? = @settings.fetch("gems", true)

      def parallel? = @settings.fetch("parallel", false)

      def baseline = File.absolute_path(@settings.fetch("baseline", ".ril-baseline.json"), root)

      def profile = @settings["profile"]&.then { File.absolute_path(_1, root) }

      # The file that is named, or else the one that `ril trace` has written here.
      def contracts
        path = File.absolute_path(@settings.fetch("contracts", CONTRACTS_FILE), root)
        path if @settings.key?("contracts") || File.exist?(path)
      end

      def requires = Array(@settings["require"]).map { local?(_1) ? File.absolute_path(_1, root) : _1 }

      def included?(path) = matches?(@settings["include"], path)

      def excluded?(path) = matches?(@settings["exclude"], path)

      def options_of(cop) = @settings.fetch(cop.cop_name, {})

      def enabled?(cop) = options_of(cop).fetch("Enabled") { cop.enabled_by_default? }

      def applies?(cop, path)
        options = options_of(cop)
        !matches?(options["Exclude"], path) && (!options.key?("Include") || matches?(options["Include"], path))
      end

      # It can be done only once the custom cops are loaded.
      def check_cops(cops) = @path && Validation.new(@path).check_cops(@settings, cops)

      private

      # Any other name is a feature on the load path.
      def local?(name) = File.exist?(File.join(root, name)) || name.start_with?(".")

      # A pattern that names a folder covers all below it.
      def matches?(patterns, path)
        return false unless patterns

        relative = File.absolute_path(Text.utf8(path), Text.utf8(Dir.pwd)).delete_prefix(File.join(root, ""))
        Array(patterns).map { _1.delete_prefix("./").chomp("/") }.any? do |pattern|
          File.fnmatch?(pattern, relative, GLOB) || File.fnmatch?("#{pattern}/**/*", relative, GLOB)
        end
      end
    end
  end
end
