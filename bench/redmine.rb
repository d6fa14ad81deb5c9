# frozen_string_literal: true

require "fileutils"
require_relative "timing"

module Bench
  # A Rails application: the Ruby files of Debian's Redmine, or of the folder that REDMINE names.
  module Redmine
    WORK = File.join(ROOT, "tmp/bench/redmine-package")

    def self.files
      folder = ENV.fetch("REDMINE") { unpacked }
      files = Dir.glob("#{folder}/{app,config,db,lib,test}/**/*.rb").select { |path| File.file?(path) }
      files.grep_v(%r{/generators/.*/templates/})
    end

    # The package is unpacked and not installed, so root is not needed.
    def self.unpacked
      folder = File.join(WORK, "usr/share/redmine")
      return folder if File.directory?(folder)

      FileUtils.mkdir_p(WORK)
      system("apt-get", "-qq", "download", "redmine", chdir: WORK, exception: true)
      system("dpkg-deb", "--extract", Dir.glob("#{WORK}/redmine_*.deb").fetch(0), WORK, exception: true)
      folder
    end
  end
end
