# frozen_string_literal: true

require_relative "../rakelib/native_gem"

RSpec.describe "The precompiled gem" do
  let(:spec) { NativeGem.specification([[3, 1], [3, 3]]) }

  it "has a binary for each Ruby, and nothing to compile" do
    expect(spec).to have_attributes(extensions: [], platform: Gem::Platform.local)
    expect(spec.files.grep(/\.(so|bundle|rs|toml)\z/).map { File.dirname(_1) }).to eq %w[lib/ril/3.1 lib/ril/3.3]
  end

  it "cannot be installed for an older or a newer Ruby" do
    allowed = %w[3.0.7 3.1.0 3.3.9 3.4.0.preview1].select { spec.required_ruby_version =~ Gem::Version.new(_1) }

    expect(allowed).to eq %w[3.1.0 3.3.9]
  end

  it "tells a Ruby that it has no binary for which ones it has" do
    Dir.glob("**/*.rb", base: Processes::LIBRARY) { write("lib/#{_1}", File.read("#{Processes::LIBRARY}/#{_1}")) }
    %w[2.7 9.1].each { write("lib/ril/#{_1}/ril.so", "") }

    expect(ril("--version", env: { "RUBYLIB" => "#{folder}/lib" })).to have_attributes(
      status: 2,
      err: "ril: this copy of ril has no extension for Ruby #{RUBY_VERSION[/\d+\.\d+/]}, only for 2.7, 9.1. " \
           "Install the gem from source, or in a checkout run bin/setup.\n"
    )
  end
end
