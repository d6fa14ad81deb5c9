# frozen_string_literal: true

require "etc"
require "fileutils"
require "tmpdir"
require_relative "debian"

module Bench
  # Redmine with its tests, a Gemfile.lock and a SQLite database. It is built from Debian's source, unless REDMINE
  # names such a folder.
  module RedmineSource
    DATABASE = "test:\n  adapter: sqlite3\n  database: db/test.sqlite3\n"
    # Debian's patches fit Redmine to Debian's gems, but these move its settings out of its folder.
    UNWANTED_PATCHES = /production|tenancy|instance|chowning/

    class << self
      def name = "redmine"

      def install
        return if ENV.key?("REDMINE")

        needs = IO.popen(%w[apt-cache depends redmine], &:read).scan(/^\s*Depends: (ruby-\S+)/).flatten
        abort "apt does not know Redmine. Please run apt-get update, then try again." if needs.empty?
        Debian.install("dpkg-dev", "ruby-sqlite3", *needs)
      end

      def copy_to(folder)
        install
        Dir.mktmpdir do |work|
          source = ENV.fetch("REDMINE") { build(work) }
          abort "#{source} is no Redmine with a Gemfile.lock" unless File.file?("#{source}/Gemfile.lock")
          FileUtils.mkdir_p(folder)
          FileUtils.cp_r("#{source}/.", folder)
        end
      end

      # Yields the folder of a fresh copy. Meanwhile, commands see Debian's gems.
      def with_copy
        Dir.mktmpdir do |folder|
          copy_to(folder)
          Debian.with_system_gems { yield File.realpath(folder) }
        end
      end

      def ruby_command = ["bundle", "exec", RbConfig.ruby, "-W0", "-Itest"]

      private

      def build(work)
        source = "#{work}/redmine"
        run("dpkg-source", "--skip-patches", "--extract", download(work), source, chdir: work)
        patch(source)
        File.write("#{source}/config/database.yml", DATABASE)
        run("bundle", "install", "--local", chdir: source)
        run({ "RAILS_ENV" => "test" }, "bundle", "exec", "rake", "generate_secret_token", "db:migrate", chdir: source)
        source
      end

      # It uses source lists of its own, so the system's stay as they are.
      def download(work)
        FileUtils.mkdir_p(["#{work}/parts", "#{work}/lists/partial"])
        Dir.glob("/etc/apt/sources.list{,.d/*.{list,sources}}").each do |list|
          sources = File.read(list).gsub(/^deb(?=\s)|(?<=^Types: )deb$/, "deb-src")
          File.write("#{work}/parts/#{File.basename(list)}", sources)
        end
        run(*apt_get(work), "update", chdir: work)
        run(*apt_get(work), "source", "--download-only", "redmine", chdir: work)
        Dir.glob("#{work}/redmine_*.dsc").fetch(0)
      end

      def apt_get(work)
        settings = { "Dir::Etc::SourceList" => File::NULL, "Dir::Etc::SourceParts" => "#{work}/parts",
                     "Dir::Cache" => work, "Dir::State::Lists" => "#{work}/lists",
                     "APT::Sandbox::User" => Etc.getpwuid.name }
        ["apt-get", "-qq", *settings.map { |key, value| "-o#{key}=#{value}" }]
      end

      def patch(source)
        File.readlines("#{source}/debian/patches/series", chomp: true).grep_v(UNWANTED_PATCHES).each do |patch|
          run("patch", "-p1", "--no-backup-if-mismatch", "--input=debian/patches/#{patch}", chdir: source)
        end
        FileUtils.rm_r("#{source}/debian")
      end

      def run(*command, chdir:)
        Debian.with_system_gems { system(*command, chdir:, out: File::NULL, exception: true) }
      end
    end
  end
end
