# frozen_string_literal: true

require "fileutils"
require "open3"
require "tmpdir"

# Installs ril as users do, and runs it on a small project. Each installation builds the extension.
module PackageCheck
  ROOT = File.expand_path("..", __dir__)
  SAMPLE = "def total(price)\n  unused = 1\n  price * 1.5\nend\nsum = total(2)\nputs sum\n"
  # The arguments, and what the output must hold.
  USES = { %w[check] => "RIL/DeadStore", %w[type shop.rb:5:1] => "Float", %w[trace -- ruby shop.rb] => "3.0",
           %w[contracts show] => "(Integer) -> Float" }.freeze

  class << self
    def run
      %i[from_file from_git].each do |way|
        Dir.mktmpdir("ril") do |home|
          @home = home
          use(*__send__(way))
          puts "Ruby #{RUBY_VERSION}, #{way.to_s.tr("_", " ")}: #{USES.keys.map(&:first).join(", ")} work"
        end
      end
    end

    private

    def from_file
      command("gem", "build", "ril.gemspec", "--output", "#{@home}/ril.gem", chdir: ROOT)
      command("gem", "install", "--local", "--no-document", "--bindir", "#{@home}/bin", "#{@home}/ril.gem")
      ["#{@home}/bin/ril"]
    end

    # It installs what is committed.
    def from_git
      command("git", "clone", "--quiet", ROOT, "#{@home}/ril")
      File.write("#{project}/Gemfile", "gem 'ril', git: 'file://#{@home}/ril'\n")
      command("bundle", "install")
      %w[bundle exec ril]
    end

    def use(*ril)
      File.write("#{project}/shop.rb", SAMPLE)
      USES.each do |arguments, expected|
        output, = Open3.capture2e(environment, *ril, *arguments, chdir: project)
        abort "`ril #{arguments.join(" ")}` did not print #{expected}:\n#{output}" unless output.include?(expected)
      end
    end

    def project = FileUtils.mkdir_p("#{@home}/shop").first

    def environment
      { "GEM_HOME" => "#{@home}/gems", "BUNDLE_PATH" => "#{@home}/bundle", "RUBYLIB" => nil, "RUBYOPT" => nil,
        "BUNDLE_GEMFILE" => nil, "CARGO_TARGET_DIR" => nil }
    end

    def command(*words, chdir: project)
      output, status = Open3.capture2e(environment, *words, chdir:)
      abort "`#{words.join(" ")}` failed:\n#{output}" unless status.success?
    end
  end
end
