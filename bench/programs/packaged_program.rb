# frozen_string_literal: true

require "fileutils"
require_relative "debian"

module Bench
  # A program that uses gems, as Debian installs it. A copy of its own code is a project without a lock file.
  class PackagedProgram
    attr_reader :name

    # +layout+ maps each folder of the copy to a pattern for the installed folder that fills it.
    def initialize(name, package:, layout:, extras: [])
      @name = name
      @package = package
      @layout = layout
      @extras = extras
    end

    def install = Debian.install(@package, *@extras)

    def copy_to(folder)
      install
      installed = Debian.files(@package)
      @layout.each do |part, pattern|
        installed.grep(pattern).each do |path|
          copy = File.join(folder, part, path.sub(pattern, ""))
          FileUtils.mkdir_p(File.dirname(copy))
          FileUtils.cp(path, copy)
        end
      end
    end

    # What runs a driver in the copy, so that it loads the copy and not the installed program.
    def ruby_command = [RbConfig.ruby, "-W0", "-Ilib"]
  end
end
