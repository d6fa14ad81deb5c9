# frozen_string_literal: true

require "ril/project/libraries/finder"

# A machine with no gems and an empty standard library, in the example's folder. The project is in project/.
RSpec.shared_context "with fake gem homes" do
  let(:finder) { finder_at("project") }
  let(:scope) { "#{RUBY_ENGINE}/#{RbConfig::CONFIG["ruby_version"]}" }

  around do |example|
    saved = ENV.to_h
    ENV.delete_if { |key, _| key.start_with?("BUNDLE") }
    ENV.update("GEM_HOME" => "#{folder}/home", "GEM_PATH" => "#{folder}/other", "HOME" => "#{folder}/user")
    example.run
  ensure
    ENV.replace(saved)
  end

  before do
    own = { "vendordir" => "#{folder}/vendor", "rubylibdir" => "#{folder}/ruby", "rubyarchdir" => "#{folder}/arch" }
    stub_const("RbConfig::CONFIG", RbConfig::CONFIG.except(*Internal::SharedFolders::KEYS).merge(own))
    allow(Gem).to receive(:default_specifications_dir).and_return("#{folder}/default")
    allow(Gem::Platform).to receive(:local).and_return(Gem::Platform.new("x86_64-linux"))
  end

  def finder_at(name) = Internal::LibraryFinder.new(name && "#{folder}/#{name}")

  def touch(*names) = names.each { write(_1, "") }

  def gemspec(name, version, platform: "ruby", paths: %w[lib], extension: false, files: [])
    <<~RUBY
      # -*- encoding: utf-8 -*-
      # stub: #{name} #{version} #{platform} #{paths.join("\0")}
      #{"# stub: ext/extconf.rb" if extension}
      raise "a gemspec was run"
      Gem::Specification.new do |s|
        s.files = [#{files.map { "#{_1.inspect}.freeze" }.join(", ")}]
      end
    RUBY
  end

  def install(name, version, files = ["lib/#{name}.rb"], home: "home", **options)
    full_name = [name, version, *options[:platform]].join("-")
    write("#{home}/specifications/#{full_name}.gemspec", gemspec(name, version, **options))
    touch(*files.map { "#{home}/gems/#{full_name}/#{_1}" })
  end

  def install_default(name, version, files)
    write("default/#{name}-#{version}.gemspec", gemspec(name, version, files:))
    touch(*files.map { _1.end_with?(".so") ? "arch/#{_1}" : "ruby/#{_1}" })
  end

  def section(kind, gems, **options)
    [kind, *options.map { |key, value| "  #{key}: #{value}" }, "  specs:", *gems.map { "    #{_1}" }, "\n"].join("\n")
  end

  def lock(*gems, rest: "")
    write("project/Gemfile.lock", section("GEM", gems, remote: "https://example.org/") + rest)
  end

  def short(path) = path&.delete_prefix("#{folder}/")

  def path_of(feature) = short(finder.find(feature)&.path)

  def files_of(library) = library.files.map { short(_1) }

  def locked_ids = finder.locked.map(&:id)
end
