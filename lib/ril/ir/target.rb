# frozen_string_literal: true

module RIL
  module Internal
    # Finds the version of Ruby that each file is written for.
    class Target
      def self.parse(version)
        numbers = version.to_s.scrub.match(/\A\s*(?:ruby-)?(\d)\.(\d{1,2})(?!\d)/) or return

        [numbers[1].to_i, numbers[2].to_i]
      end

      def initialize(version)
        @given = version && (self.class.parse(version) or
          raise UsageError, "#{version.inspect} is not a version of Ruby; give one such as 3.4")
        @found = {}
        @targets = {}
      end

      def for(path)
        written = File.dirname(path.b.delete("\0"))
        @targets[written] ||= in_folder(File.absolute_path(written, @here ||= Dir.pwd.b)).freeze
      end

      private

      def in_folder(folder)
        chosen = @given || nearest(folder, ".ril.yml") || nearest(folder, ".ruby-version")
        major, minor = chosen || self.class.parse(RUBY_VERSION)
        Native::RubyVersion.new(major, minor, !chosen.nil?)
      end

      def nearest(folder, name)
        @found.fetch([folder, name]) do |key|
          parent = File.dirname(folder)
          file = File.join(folder, name)
          @found[key] = File.file?(file) ? declared_in(file) : (nearest(parent, name) unless parent == folder)
        end
      end

      def declared_in(file)
        return self.class.parse(Config.new(file).ruby) if file.end_with?(".yml")

        self.class.parse(File.binread(file, 100)&.delete_prefix("\xEF\xBB\xBF".b)) if File.readable?(file)
      end
    end
  end
end
