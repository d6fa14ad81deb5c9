# frozen_string_literal: true

require "rubygems"

module RIL
  module Internal
    # The folders in which RubyGems installs gems, and the platform that it installs them for.
    module GemHomes
      # Bundler's mark for a variable that was not set before it ran.
      UNSET = "BUNDLER_ENVIRONMENT_PRESERVER_INTENTIONALLY_NIL"

      class << self
        # Gem.path will not do: if ril runs in a bundle, that has the folders of ril's bundle.
        def system
          listed = original("GEM_PATH").to_s
          homes = listed.b.split(File::PATH_SEPARATOR).reject(&:empty?)
          homes += Gem.default_path if homes.empty? || listed.end_with?(File::PATH_SEPARATOR)
          [original("GEM_HOME") || Gem.default_dir, *homes].map { File.absolute_path(utf8(_1), utf8(Dir.pwd)) }.uniq
        end

        def default_specifications = utf8(Gem.default_specifications_dir)

        # Where the compiled files of a gem are put.
        def extension_folder(home, name)
          File.join(home, "extensions", Gem::Platform.local.to_s, Gem.extension_api_version, name)
        end

        # Whether a gem built for the platform runs here. Older RubyGems does not tell musl from glibc.
        def usable?(platform)
          return true if platform == "ruby"

          local = Gem::Platform.local
          return false if platform.include?(local.to_s.include?("musl") ? "-gnu" : "-musl")

          Gem::Platform.new(platform) in ^local
        end

        def utf8(path) = String.new(path, encoding: "UTF-8")

        private

        def original(variable)
          value = ENV.fetch("BUNDLER_ORIG_#{variable}") { ENV.fetch(variable, nil) }
          value unless [UNSET, ""].include?(value)
        end
      end
    end
  end
end
