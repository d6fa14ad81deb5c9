# frozen_string_literal: true

require_relative "../../spec/support/internal"
require "ril/project/libraries/finder"

module Fuzz
  # Any bytes, read as a Gemfile.lock, give errors that can be shown and gems that are either found or missing.
  class LockFile
    def initialize(folder)
      @path = File.join(folder, "Gemfile.lock")
      @installed = Internal::InstalledGems.new(Internal::GemHomes.system, Internal::SharedFolders.new { nil })
      FileUtils.mkdir_p("#{folder}/oven/lib")
      File.write("#{folder}/oven/lib/oven.rb", "")
    end

    def samples = Dir["#{__dir__}/../seeds/*.lock"]

    def read(bytes)
      File.binwrite(@path, bytes)
      bundle = Internal::Bundle.new(Internal::LockFile.new(@path), @installed)
      raise "a message is not valid text" unless bundle.errors.all? { _1.message.valid_encoding? }
      raise "a gem is both found and missing" if bundle.missing.intersect?(bundle.libraries.map(&:name))

      bundle.bundler
    end
  end
end
