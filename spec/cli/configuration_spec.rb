# frozen_string_literal: true

require "json"

RSpec.describe "what ril check looks at" do
  def report(*arguments, **options) = JSON.parse(ril("check", "-f", "json", *arguments, **options).out)["files"]

  def offenses(...)
    report(...).flat_map { |file| file["offenses"].map { "#{file["path"]}:#{_1.dig("location", "line")}" } }
  end

  it "finds the files that RuboCop users expect" do
    wanted = %w[Gemfile Rakefile a.gemspec app/vendor/a.rb bin/tool lib/a.rake lib/a.rb]
    unwanted = %w[.hidden/a.rb a.txt bin/shell ignored/a.rb lib/generated.rb web/node_modules/a.rb vendor/a.rb]
    (wanted + unwanted).each { write(_1, "1") }
    write("bin/tool", "#!/usr/bin/env ruby\n")
    write("bin/shell", "#!/bin/sh\n")
    write(".gitignore", "/ignored\ngenerated.rb\n")
    File.symlink(folder, "#{folder}/lib/loop")

    expect(report.map { _1["path"] }).to eq wanted
  end

  it "follows include and exclude, from any folder, but checks a file that is named" do
    write(".ril.yml", "include: ['**/*.cgi']\nexclude: [lib/old, '**/*_pb.rb']\n")
    %w[lib/a.cgi lib/old/a.rb lib/a_pb.rb].each { write(_1, "x = 1") }

    expect([offenses("lib"), offenses("lib/a_pb.rb"), offenses("--force-exclusion", "lib/a_pb.rb")])
      .to eq [["lib/a.cgi:1"], ["lib/a_pb.rb:1"], []]
  end

  it "takes the version, custom cops and their options from the configuration" do
    write(".ruby-version", "3.1")
    write(".ril.yml", <<~YAML)
      ruby: 3.4
      require: cops/named.rb
      RIL/Named: { Name: it }
      RIL/DeadStore: { Exclude: [a.rb] }
    YAML
    write("cops/named.rb", <<~RUBY)
      class Named < RIL::Cop
        def on_local(node) = (add_offense(node, message: "Named.") if node.name.name == cop_config["Name"] && node.reads.any?)
      end
    RUBY
    write("a.rb", "x = 1\nf { it }")

    expect([offenses, RIL.parse_file("#{folder}/a.rb").ruby]).to eq [["a.rb:2"], "3.4"]
  end

  it "switches a cop off, unless it is asked for" do
    write(".ril.yml", "RIL/DeadStore:\n  Enabled: false\n")
    write("a.rb", "x = 1")

    expect([offenses, offenses("--only", "DeadStore")]).to eq [[], ["a.rb:1"]]
  end

  it "takes an option without a value as not given" do
    write(".ril.yml", "RIL/DeadStore:\n  Enabled:\n  Include:\n")
    write("a.rb", "x = 1")

    expect(offenses).to eq ["a.rb:1"]
  end

  it "reads libraries unless `gems` is false" do
    configs = ["", "gems:", "gems: true", "gems: false"].map { Internal::Config.new(write(".ril.yml", _1)) }

    expect([Internal::Config.new(nil), *configs].map(&:gems?)).to eq [true, true, true, true, false]
  end

  {
    "excludes: []" => 'no key "excludes"; there are: include, exclude', "exclude: 1" => "exclude takes a path",
    "ruby: new" => "ruby takes a version", "RIL/DeadStor: {}" => 'no cop "RIL/DeadStor"', "- a" => "a mapping",
    "RIL/DeadStore: { Enable: no }" => 'no option of RIL/DeadStore "Enable"',
    "RIL/DeadStore: false" => "takes a mapping", "RIL/DeadStore: { Severity: bad }" => "Severity takes one of",
    "gems: [rack]" => "gems takes true or false", "a: [" => "line ", "a: !ruby/object:Object {}" => "class"
  }.each do |yaml, message|
    it "explains what is wrong with `#{yaml}`" do
      write(".ril.yml", yaml)

      expect(ril("check")).to have_attributes(err: include(".ril.yml: ", message), status: 2)
    end
  end

  it "obeys comments, by line and by range" do
    write("a.rb", <<~RUBY)
      a = 1 # ril:disable RIL/DeadStore -- why
      b = 1 # rubocop:disable Style/Other, RIL/DeadStore
      c = 1 # ril:disable RIL/NilReceiver
      # rubocop:disable RIL
      d = 1
      # rubocop:enable RIL
      e = "# ril:disable"
      # ril:disable
      f = 1
    RUBY

    expect(offenses).to eq %w[a.rb:3 a.rb:7]
  end

  describe "a baseline" do
    before do
      write("a.rb", "a = 1\n")
      write("b.rb", "b = 1\n")
    end

    it "hides old offenses when their lines move, and shows new ones" do
      expect(ril("check", "--write-baseline")).to have_attributes(status: 0, out: /2 in the baseline/)
      write("a.rb", "\nc = 1\n  a = 1\na = 1\n")

      expect([offenses, offenses("--ignore-baseline").size]).to eq [%w[a.rb:2 a.rb:4], 4]
    end

    it "keeps the entries of files that a later run did not look at" do
      %w[a.rb b.rb].each { ril("check", "--write-baseline", _1) }

      expect(offenses).to eq []
    end

    ["{", "[]", '{"format": 2}'].each do |content|
      it "is never overwritten when it holds #{content}" do
        path = write(".ril-baseline.json", content)

        expect([ril("check", "--write-baseline"), File.read(path)])
          .to match [have_attributes(status: 2, err: /baseline/), content]
      end
    end
  end
end
