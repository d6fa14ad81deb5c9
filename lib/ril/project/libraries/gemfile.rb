# frozen_string_literal: true

require_relative "../regular_file"

module RIL
  module Internal
    # A Gemfile, read as text. Only a +gem+ line that spells its name counts, in whichever group or branch it stands.
    class Gemfile
      # The +features+ are those of its <tt>require:</tt> option. They are nil if the gem is required by its name.
      Dependency = Struct.new(:name, :features)

      NAMES = %w[gems.rb Gemfile].freeze
      COMMENT = /(?:^|[ \t])#(?!\{).*/
      # The options go on after a comma, and within brackets.
      GEM = /^[ \t]*gem[ \t(]+["']([\w.-]+)["']((?:,\s*|\[[^\[\]]*\]|[^\n])*)/
      REQUIRE = /(?:\brequire:|:require\s*=>)\s*(false|nil|(?:%[wW])?\[[^\[\]]*\]|%[wW]\([^()]*\)|"[^"#]*"|'[^']*')/
      FEATURE = %r{[\w./-]+}

      # The Gemfile of the first of the folders that has one.
      def self.nearest(folders)
        folders.product(NAMES).map { |folder, name| File.join(folder, name) }.find { |path| File.exist?(path) }
      end

      attr_reader :dependencies, :errors

      def initialize(path)
        @dependencies = []
        @errors = []
        text = RegularFile.read(path).force_encoding("UTF-8").scrub.delete_prefix("\uFEFF").gsub(COMMENT, "")
        @dependencies = text.scan(GEM).map { |name, options| Dependency.new(name, features_in(options)) }
      rescue ReadError => e
        @errors << e
      end

      private

      def features_in(options)
        value = options[REQUIRE, 1]
        return if value.nil?
        return [] if %w[false nil].include?(value)

        value.sub(/\A%[wW]/, "").scan(FEATURE)
      end
    end
  end
end
