# frozen_string_literal: true

require "fileutils"
require "open3"
require "tmpdir"
require_relative "native_gem"

# Installs ril as users do, and runs it on a script and on a Rails app.
module PackageCheck
  ROOT = File.expand_path("..", __dir__)
  WAYS = %w[native source git].freeze
  RAILS_APP = "#{ROOT}/spec/fixtures/bakery".freeze
  SAMPLE = "def total(price)\n  unused = 1\n  price * 1.5\nend\nsum = total(2)\nputs sum\n"
  # The arguments, and what the output must hold.
  USES = { %w[check] => "RIL/DeadStore", %w[type shop.rb:5:1] => "Float", %w[trace -- ruby shop.rb] => "3.0",
           %w[contracts show] => "(Integer) -> Float",
           %w[check --deep ../app] => "Undefined method `emial` for Customer. Did you mean `email`?" }.freeze
  BUILD_TOOLS = %w[cargo rustc make cc gcc].freeze

  class << self
    def run(ways)
      abort "ONLY takes some of #{WAYS.join(",")}" unless (ways - WAYS).empty?
      ways.each do |way|
        Dir.mktmpdir("ril") do |home|
          @home = home
          use(*__send__("from_#{way}"))
          puts "Ruby #{RUBY_VERSION}, #{way}: #{USES.keys.map { _1.join(" ") }.join(", ")} work"
        end
      end
    end

    private

    def from_native
      gem = NativeGem.build([RbConfig.ruby.shellescape], @home)
      hide_build_tools
      install(gem)
    end

    def from_source
      command("gem", "build", "ril.gemspec", "--output", "#{@home}/ril.gem", chdir: ROOT)
      install("#{@home}/ril.gem")
    end

    # It installs what is committed.
    def from_git
      command("git", "clone", "--quiet", ROOT, "#{@home}/ril")
      File.write("#{project}/Gemfile", "gem 'ril', git: 'file://#{@home}/ril'\n")
      command("bundle", "install")
      %w[bundle exec ril]
    end

    def install(gem)
      command("gem", "install", "--local", "--no-document", "--bindir", "#{@home}/bin", gem)
      ["#{@home}/bin/ril"]
    end

    # Scripts that fail take their places on the PATH.
    def hide_build_tools
      FileUtils.mkdir_p("#{@home}/bin")
      BUILD_TOOLS.each { File.write("#{@home}/bin/#{_1}", "#!/bin/sh\necho #{_1} was run\nexit 1\n", perm: 0o755) }
    end

    def use(*ril)
      FileUtils.cp_r(RAILS_APP, "#{@home}/app")
      File.write("#{project}/shop.rb", SAMPLE)
      USES.each do |arguments, expected|
        output, = Open3.capture2e(environment, *ril, *arguments, chdir: project)
        abort "`ril #{arguments.join(" ")}` did not print #{expected}:\n#{output}" unless output.include?(expected)
      end
    end

    def project = FileUtils.mkdir_p("#{@home}/shop").first

    def environment
      { "GEM_HOME" => "#{@home}/gems", "BUNDLE_PATH" => "#{@home}/bundle", "RUBYLIB" => nil, "RUBYOPT" => nil,
        "BUNDLE_GEMFILE" => nil, "CARGO_TARGET_DIR" => nil, "XDG_CACHE_HOME" => "#{@home}/cache",
        "PATH" => "#{@home}/bin:#{ENV.fetch("PATH")}" }
    end

    def command(*words, chdir: project)
      output, status = Open3.capture2e(environment, *words, chdir:)
      abort "`#{words.join(" ")}` failed:\n#{output}" unless status.success?
    end
  end
end
