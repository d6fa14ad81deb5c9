# frozen_string_literal: true

require "fileutils"
require "open3"
require "rubygems/package"
require "shellwords"

# Builds a gem for this platform that holds the extension for some Rubies, so that installing it compiles nothing.
module NativeGem
  ROOT = File.expand_path("..", __dir__)
  # What a Ruby runs to have the extension built for itself. It prints its version and its platform.
  BUILD = <<~RUBY
    system({ "RUBY" => RbConfig.ruby }, "bin/setup") or abort
    puts RUBY_VERSION, Gem::Platform.local
  RUBY

  class << self
    # Each of +rubies+ is a command that starts a Ruby. Gives the path of the gem.
    def build(rubies, folder)
      versions = rubies.map { compile(_1) }.uniq.sort
      spec = specification(versions)
      path = File.join(FileUtils.mkdir_p(File.expand_path(folder)).first, spec.file_name)
      Dir.chdir(ROOT) { Gem::Package.build(spec, false, false, path) }
    end

    # The gemspec of the source, with binaries in place of Rust. A version is a major and a minor number.
    def specification(versions)
      Gem::Specification.load("#{ROOT}/ril.gemspec").dup.tap do |spec|
        spec.platform = Gem::Platform.local
        spec.extensions = []
        binaries = versions.map { "lib/ril/#{_1.join(".")}/ril.#{RbConfig::CONFIG["DLEXT"]}" }
        spec.files = spec.files.grep_v(%r{\A(ext/|Cargo\.)}) + binaries
        spec.required_ruby_version = ruby_requirement(versions)
      end
    end

    private

    # A Ruby that lies between two of them is told when it loads ril.
    def ruby_requirement(versions)
      major, minor = versions.last
      [">= #{versions.first.join(".")}", "< #{major}.#{minor + 1}.dev"]
    end

    def compile(ruby)
      output, status = Open3.capture2(*ruby.shellsplit, "-e", BUILD, chdir: ROOT)
      abort "The extension could not be built with `#{ruby}`." unless status.success?
      version, platform = output.lines(chomp: true).last(2)
      abort "`#{ruby}` is a Ruby for #{platform}, not #{Gem::Platform.local}." unless same_platform?(platform)
      version.split(".").first(2).map { Integer(_1) }
    rescue Errno::ENOENT
      abort "There is no Ruby at `#{ruby}`."
    end

    # Later versions of RubyGems add the C library to the name.
    def same_platform?(platform) = platform.to_s.delete_suffix("-gnu") == Gem::Platform.local.to_s.delete_suffix("-gnu")
  end
end
