# frozen_string_literal: true

require "etc"
require "fileutils"

module Conformance
  WORK = File.expand_path("../tmp/conformance", __dir__)

  # Debian's source of the running Ruby, which holds ruby/spec and its runner.
  module RubySource
    class << self
      def path
        folder = File.join(WORK, "ruby-#{RUBY_VERSION}")
        download(folder) unless File.directory?(folder)
        folder
      end

      private

      # It uses source lists of its own, so the system's stay as they are and root is not needed.
      def download(folder)
        apt = File.join(WORK, "apt")
        FileUtils.rm_rf(apt)
        FileUtils.mkdir_p(%w[parts lists/partial tree].map { File.join(apt, _1) })
        copy_lists(File.join(apt, "parts"))
        fetch(apt, "ruby#{RUBY_VERSION[/\d+\.\d+/]}")
        tarball = Dir.glob("#{apt}/*.orig.tar.*").fetch(0)
        system("tar", "-xf", tarball, "-C", "#{apt}/tree", "--strip-components=1", exception: true)
        FileUtils.mv("#{apt}/tree", folder)
      end

      def copy_lists(parts)
        Dir.glob("/etc/apt/sources.list{,.d/*.{list,sources}}").each do |list|
          sources = File.read(list).gsub(/^deb(?=\s)|(?<=^Types: )deb$/, "deb-src")
          File.write(File.join(parts, File.basename(list)), sources)
        end
      end

      # A mirror may list a version whose files it lacks, so each is tried.
      def fetch(apt, package)
        system("apt-get", "-qq", *settings(apt), "update", exception: true)
        versions = IO.popen(["apt-cache", *settings(apt), "showsrc", package], &:read).scan(/^Version: (.+)/).flatten
        download = ["apt-get", "-qq", *settings(apt), "source", "--download-only"]
        versions.find { system(*download, "#{package}=#{_1}", chdir: apt) } or raise "apt has no source of #{package}"
      end

      def settings(apt)
        { "Dir::Etc::SourceList" => File::NULL, "Dir::Etc::SourceParts" => "#{apt}/parts", "Dir::Cache" => apt,
          "Dir::State::Lists" => "#{apt}/lists", "APT::Sandbox::User" => Etc.getpwuid.name }.map { "-o#{_1.join("=")}" }
      end
    end
  end
end
