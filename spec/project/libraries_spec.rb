# frozen_string_literal: true

require_relative "../support/oven_gem"

RSpec.describe "a project's libraries" do
  include_context "with the oven gem"

  describe "which are read" do
    it "follows require, require_relative and autoload without a lock file" do
      project = project_of("require 'oven'\nOven.new.tray.weight\nOven::Rack.new.slide\n")

      expect(%i[weight slide].map { type_named(project, _1) }).to eq %w[Integer Symbol]
      expect([project.paths, project.index.classes, project.missing_gems]).to eq [[main], [], []]
    end

    it "leaves out what nothing requires" do
      expect(type_named(project_of("Oven.new.tray"), :tray)).to eq "untyped"
    end

    it "takes all of a gem that computes what it requires" do
      install_gem("mill", "1.0", "lib/mill.rb" => "Dir['mill/*'].each { require _1 }",
                                 "lib/mill/stone.rb" => "def grind = :flour")

      expect(type_named(project_of("require 'mill'\ngrind"), :grind)).to eq "Symbol"
    end

    it "takes the locked version of each gem, required or not, and names those that are missing" do
      install_gem("oven", "2.0", "lib/oven.rb" => "class Oven; def tray = 2.0; end")
      lock("oven (1.0)", "sieve (3.1)")
      project = project_of("require 'whisk/wire'\nOven.new.tray")

      expect([type_named(project, :tray), project.missing_gems]).to eq ["Oven::Tray", %w[sieve whisk]]
    end

    it "follows Bundler.require into the Gemfile without a lock file" do
      install_gem("oven-door", "1.0", "lib/oven/door.rb" => "def door = :shut")
      install_gem("tools", "1.0", "lib/spoon.rb" => "def spoon = :wood")
      write("project/Gemfile", "raise 'run'\n#{%w[oven oven-door tools sieve].map { "gem '#{_1}'\n" }.join}")
      calls = "Oven.new.tray\ndoor\nspoon"
      answers = ["Bundler.require\n#{calls}", calls].map do |source|
        project = project_of(source)
        [%i[tray door spoon].map { type_named(project, _1) }, project.missing_gems]
      end

      expect(answers).to eq [[%w[Oven::Tray Symbol untyped], %w[sieve]], [%w[untyped untyped untyped], []]]
    end

    it "prefers the project's own file to a gem's" do
      write("project/lib/oven.rb", "class Oven; def tray = 'mine'; end")

      expect(type_named(project_of("require 'oven'\nOven.new.tray"), :tray)).to eq "String"
    end

    it "reads none when the settings or the caller say so" do
      source = "require 'oven'\nOven.new.tray"
      by_caller = project_of(source, gems: false)
      write("project/.ril.yml", "gems: false\n")

      expect([by_caller, project_of(source)].map { type_named(_1, :tray) }).to eq %w[untyped untyped]
    end

    it "follows the edits of what is required" do
      project = project_of("Oven.new.tray")
      types = ["require 'oven'\nOven.new.tray", "Oven.new.tray"].map do |source|
        project.update(main, source)
        type_named(project, :tray)
      end

      expect(types).to eq %w[Oven::Tray untyped]
    end

    it "keeps the rest of a gem when one of its files joins the project" do
      project = project_of("require 'oven'\nOven.new.tray.weight")
      project.update("#{folder}/home/gems/oven-1.0/lib/oven.rb")

      expect([type_named(project, :weight), definitions_named(project, :tray)]).to eq ["Integer", ["oven.rb:9"]]
    end

    it "goes on past a file that does not parse, or that changes once it is read" do
      write("home/gems/oven-1.0/lib/oven/rack.rb", "class (")
      project = project_of("require 'oven'\nOven.new.tray.weight")
      write("home/gems/oven-1.0/lib/oven/tray.rb", "")

      expect([type_named(project, :weight), project.errors]).to eq ["Integer", []]
    end

    it "reports a lock file that cannot be read" do
      write("project/Gemfile.lock", "\0")

      expect(project_of("1").errors.map(&:message)).to match [/Gemfile.lock: it is binary/]
    end
  end

  describe "answers" do
    it "gives definitions, callees, ancestors and completions" do
      project = project_of("require 'oven'\nclass Kiln < Oven; end\nKiln.new.tray.weight")

      expect(definitions_named(project, :weight)).to eq ["tray.rb:3"]
      expect(project.callees(call_named(project, :weight)))
        .to match [have_attributes(name: "Oven::Tray#weight", location: have_attributes(line: 3), scope: nil)]
      expect(project.index.ancestors("Kiln").first(3)).to eq %w[Kiln Oven Object]
      expect(project.completions_at(main, 3, 16)).to eq %w[weight]
    end

    it "knows what a gem adds to a core class" do
      project = project_of("require 'oven'\n'bread'.toasted")

      expect([type_named(project, :toasted), definitions_named(project, :toasted)]).to eq ["Float", ["oven.rb:4"]]
    end

    it "gives a block its parameters and its self" do
      project = project_of(<<~RUBY)
        require "oven"
        Oven.new.bake(20) { |tray, minutes| [tray.grease, minutes.succ] }
        def start = Oven.setup { turn }
      RUBY

      expect(%i[grease succ].map { type_named(project, _1) }).to eq %w[Oven::Tray Integer]
      expect(definitions_named(project, :turn)).to eq ["oven.rb:13"]
    end

    it "has no complete elements for a collection that a gem is given, once the project is solved" do
      install_gem("mill", "1.0", "lib/mill.rb" => "def grind(sack) = sack.push(:flour)")
      project = project_of("require 'mill'\nsack = [1]\ngrind(sack)\nsack.fetch(0)")

      expect(project.type_of(call_named(project, :fetch)).to_s).to eq "Integer | untyped"
    end

    it "reads the bodies of a very large file only for the project's own calls" do
      install_gem("mill", "1.0", "lib/mill.rb" => "require 'stone'\ndef grind = Stone.new.turn",
                                 "lib/stone.rb" => "class Stone; def turn = :flour; end\n##{"-" * 200_000}")
      project = project_of("require 'mill'\ngrind\nStone.new.turn")

      expect(%i[turn grind].map { type_named(project, _1) }).to eq %w[Symbol untyped]
    end

    it "gives the place of a callee to a Fiber, before the gem's bodies are read" do
      install_gem("mill", "1.0", "lib/mill.rb" => "class Mill; def initialize = #{"[" * 300}#{"]" * 300}; end")
      project = project_of("require 'mill'\nMill.new")
      lines = Fiber.new { project.callees(call_named(project, :new)).map { |callee| callee.location.line } }.resume

      expect(lines).to eq [1]
    end

    it "does not know the self of a block for an unknown method" do
      project = project_of("class Cook\n  def hat = 1\n  def work = Stove.light { hat }\nend")

      expect(type_named(project, :hat)).to eq "Integer | untyped"
    end

    it "takes no arguments from a gem's calls, and knows that there may be such calls" do
      project = project_of(<<~RUBY)
        require "oven"
        class Kiln < Oven
          def preheat(heat) = heat.itself
        end
        Kiln.new.preheat(:low)
      RUBY

      expect(type_named(project, :itself)).to eq "Symbol | untyped"
    end

    it "guesses for an unknown receiver by what else is called on it" do
      project = project_of("require 'oven'\ndef weigh(thing) = [thing.slide, thing.weight]")

      expect([type_named(project, :weight), definitions_named(project, :weight)])
        .to eq ["Float | untyped", ["rack.rb:2"]]
    end

    it "takes a gem's signature first, and its source for the place" do
      write("home/gems/oven-1.0/sig/oven.rbs", "class Oven\n  def tray: () -> String\nend\n")
      project = project_of("require 'oven'\nOven.new.tray")

      expect([type_named(project, :tray), definitions_named(project, :tray)]).to eq ["String", ["oven.rb:9"]]
    end

    it "reads the signatures of an rbs collection" do
      write("project/rbs_collection.yaml", "path: .gem_rbs_collection\n")
      write("project/.gem_rbs_collection/sieve/1.0/sieve.rbs", "class Sieve\n  def shake: () -> Float\nend\n")

      expect(type_named(project_of("Sieve.new.shake"), :shake)).to eq "Float"
    end

    it "keeps libraries out of the call graph and of the signatures that it writes" do
      project = project_of("require 'oven'\nclass Kiln < Oven\n  def load = tray\nend\nKiln.new.load")

      expect(project.call_graph.edges.map(&:callee)).to eq ["Kiln#load"]
      expect(project.to_rbs).to eq "class Kiln\n  def load: () -> untyped\nend\n"
    end
  end
end
