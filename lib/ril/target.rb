# frozen_string_literal: true

module RIL
  # Finds the version of Ruby that each file is written for.
  class Target
    def self.parse(version)
      numbers = version.to_s.scrub.match(/\A\s*(?:ruby-)?(\d)\.(\d{1,2})(?!\d)/) or return

      [numbers[1].to_i, numbers[2].to_i]
    end

    def initialize(version)
      @given = version && (self.class.parse(version) or
        raise UsageError, "#{version.inspect} is not a version of Ruby; give one such as 3.4")
      @by_folder = {}
    end

    # The major and the minor version, and whether the user chose them.
    def for(path)
      chosen = @given || in_folder(File.dirname(File.absolute_path(path.b.delete("\0"), Dir.pwd.b)))
      chosen ? [*chosen, true] : [*self.class.parse(RUBY_VERSION), false]
    end

    private

    def in_folder(folder)
      @by_folder.fetch(folder) do
        parent = File.dirname(folder)
        @by_folder[folder] = declared_in(folder) || (in_folder(parent) unless parent == folder)
      end
    end

    def declared_in(folder)
      file = File.join(folder, ".ruby-version")
      self.class.parse(File.read(file, 100, mode: "rb")) if File.file?(file) && File.readable?(file)
    end
  end
  private_constant :Target
end
