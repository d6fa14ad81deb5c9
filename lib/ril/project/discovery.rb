# frozen_string_literal: true

module RIL
  module Internal
    # Finds the Ruby files and ERB templates that some paths stand for.
    class Discovery
      ENDINGS = %w[.rb .rake .gemspec .ru .rbw .jbuilder .builder .thor .podspec .erb].freeze
      NAMES = %w[Rakefile rakefile Gemfile Guardfile Capfile Thorfile Vagrantfile Podfile Fastfile Brewfile Dangerfile
                 Appraisals Steepfile .irbrc .pryrc .simplecov].freeze

      # What could not be read.
      attr_reader :errors

      def initialize(config)
        @config = config
        @errors = []
      end

      # Sorted, and each file once. A file that is named is taken whatever it looks like.
      def files(paths, force_exclusion: false)
        found = paths.map { String.new(_1, encoding: "UTF-8") }.flat_map do |path|
          next below(path) if File.directory?(path)

          force_exclusion && @config.excluded?(path) ? [] : path
        end
        folder = Dir.pwd.b
        found.sort.uniq { File.absolute_path(_1.b, folder) }
      end

      private

      def below(folder)
        listing = Native.files_below(folder)
        @errors.concat(listing.errors)
        wanted = listing.files.select { |path| (ruby?(path) || @config.included?(path)) && !@config.excluded?(path) }
        wanted.map { |path| path.delete_prefix("./") }
      end

      def ruby?(path)
        name = File.basename(path.b)
        name.end_with?(*ENDINGS) || NAMES.include?(name) || (!name.include?(".") && ruby_script?(path))
      end

      def ruby_script?(path)
        File.binread(path, 128)&.match?(/\A#!.*\b(j?ruby|rake)/n)
      rescue SystemCallError
        false
      end
    end
  end
end
