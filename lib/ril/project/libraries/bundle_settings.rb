# frozen_string_literal: true

require_relative "../regular_file"
require_relative "gem_homes"

module RIL
  module Internal
    # The settings of Bundler that say where the gems of a bundle are.
    class BundleSettings
      SETTING = /^(BUNDLE_\w+): *(?:"(.*)"|'(.*)'|(.*?))[ \t\r]*$/
      FALSE_VALUE = /\A(false|f|no|n|0|)\z/i
      VENDOR = "vendor/bundle"

      attr_reader :errors

      def initialize(root)
        @root = root
        @errors = []
        environment = ENV.to_h.select { |key, _| key.start_with?("BUNDLE_") }.transform_values { Text.utf8(_1.b) }
        @environment = environment.reject { |_, value| value.empty? }
        @levels = @environment.key?("BUNDLE_IGNORE_CONFIG") ? [@environment] : [read(local), @environment, read(global)]
      end

      # With a path, Bundler sees no other gems. With none, a vendor/bundle may be left from a setting made elsewhere.
      def homes(system_homes)
        @levels.each do |settings|
          return system_homes if on?(settings["BUNDLE_PATH__SYSTEM"])

          path = settings["BUNDLE_PATH"] || (VENDOR if on?(settings["BUNDLE_DEPLOYMENT"]))
          return [home_in(path)] if path
        end
        [*system_homes, home_in(VENDOR)]
      end

      # The checkout that <tt>bundle config local.NAME</tt> puts in the place of a repository.
      def local_checkout(name)
        key = "BUNDLE_LOCAL__#{name.gsub(".", "__").gsub("-", "___").upcase}"
        path = @levels.filter_map { _1[key] }.first
        path && expand(path)
      end

      # A path of the bundle as an absolute one.
      def expand(path) = File.absolute_path(path.sub(%r{\A~(?=/|\z)}) { user_home }, @root)

      private

      def home_in(path) = File.join(expand(path), RUBY_ENGINE, RbConfig::CONFIG["ruby_version"])

      def on?(value) = !value.to_s.match?(FALSE_VALUE)

      def user_home = GemHomes.utf8(ENV.fetch("HOME", "/"))

      def local = File.join(expand(@environment.fetch("BUNDLE_APP_CONFIG", ".bundle")), "config")

      def global
        named = @environment["BUNDLE_CONFIG"] || @environment["BUNDLE_USER_CONFIG"]
        expand(named || File.join(@environment.fetch("BUNDLE_USER_HOME", "~/.bundle"), "config"))
      end

      def read(path)
        return {} unless File.exist?(path)

        text = Text.utf8(RegularFile.read(path)).delete("\0\uFEFF")
        text.scan(SETTING).to_h { |key, *spellings| [key, spellings.compact.first] }
      rescue ReadError => e
        @errors << e
        {}
      end
    end
  end
end
