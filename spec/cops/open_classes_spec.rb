# frozen_string_literal: true

require_relative "../support/oven_gem"

RSpec.describe "the call cops beside libraries" do
  include_context "with the oven gem"

  it "check a gem's classes, core classes and class bodies, and suggest the nearest name" do
    expect(messages(<<~RUBY)).to eq <<~MESSAGES.lines(chomp: true)
      require "oven"
      Oven.new.tray.wieght
      Oven.new.defrost
      "bread".toasted.buttered
      Oven.new.bake
      "bread".size(1)
      [1].first(1)
      class Jar
        label :honey
      end
    RUBY
      Undefined method `wieght` for Oven::Tray. Did you mean `weight`?
      Undefined method `defrost` for Oven.
      Undefined method `buttered` for Float.
      Wrong arguments for `bake` of Oven (given 0, expected 1).
      Wrong arguments for `size` of String (given 1, expected 0).
      Undefined method `label` for singleton(Jar).
    MESSAGES
  end

  it "report only misspellings on what a missing gem may add to, and all else on the project's classes" do
    expect(messages(<<~RUBY).map { _1[/`(.*?)`/, 1] }).to eq %w[upcaes defrost]
      require "spices"
      "bread".salted
      "bread".starts_with?("b")
      "bread".size(:metric)
      "bread".upcaes
      class Jar; end
      Jar.new.defrost
      Jar.new.stubs(:lid)
      Jar.any_instance
    RUBY
  end

  it "are silent where a test wants the call to raise" do
    expect(messages(<<~RUBY).map { _1[/`(.*?)`/, 1] }).to eq %w[shake stir]
      class Jar; def open = 1; end
      #{%w[assert_raises expect _ raise_error change].map { "def #{_1}(*) = Library.call" }.join("; ")}
      assert_raises(ArgumentError) { Jar.new.open(1) }
      expect { Jar.new.close }.to raise_error(NoMethodError).with_message(/close/)
      _ { Jar.new.close }.must_raise NoMethodError
      expect { Jar.new.shake }.to change(Jar, :name)
      expect { Jar.new.stir }.not_to raise_error
    RUBY
  end

  it "doubt only the classes that call a class method which makes methods" do
    expect(messages(<<~RUBY).map { _1[/`(.*?)`/, 1] }).to eq %w[honey]
      class Jar
        def self.holds(name) = define_method("\#{name}_left") { 1 }
      end
      class JamJar < Jar
        holds :jam
      end
      class Tin
        def self.holds_too(name) = define_method("\#{name}_left") { 1 }
      end
      Tin.holds_too(:tea)
      JamJar.new.jam_left
      Tin.new.tea_left
      Jar.new.honey
    RUBY
  end

  it "check the arguments of a written method beside macros, unless one is given its name" do
    expect(messages(<<~RUBY).map { _1[/`(.*?)`/, 1] }).to eq %w[open]
      class Jar
        def self.remember(name) = name
        def open = 1
        def weight = 1
        remember :weight
        remember def price = 1
      end
      Jar.new.open(true)
      Jar.new.weight(true)
      Jar.new.price(true)
    RUBY
  end

  it "doubt what evaluated text defines, and a subclass of whatever a module extends" do
    expect(messages(<<~RUBY)).to eq []
      class Jar
        def prepare = instance_eval("def seal = 1")
        def close = seal
      end
      module Variants
        def variant = Class.new(self) { flavour(1) }
      end
    RUBY
  end

  it "doubt the project's classes where it requires an installed copy of its own extension" do
    install_gem("stove", "1.0", "lib/stove.rb" => "", "lib/stove/fast.so" => "")
    write("project/lib/stove.rb", "require 'stove/fast'\nclass Stove; def light = 1; end")

    expect(messages("Stove.new.ignite\nStove.new.lihgt\n").map { _1[/`(.*?)`/, 1] }).to eq %w[lihgt]
  end

  it "are silent about open classes, misspellings included" do
    install_gem("stove", "1.0", "lib/stove.rb" => "class Stove; def light = 1; end", "lib/stove/fast.so" => "")

    expect(messages(<<~RUBY)).to eq []
      require "stove"
      require "spices"
      module Spices
        class Rack; def shake = 1; end
      end
      class Ghost
        def haunt = 1
        def method_missing(*) = 1
      end
      class Pan < Elsewhere::Base; def sizzle = 1; end
      Stove.new.lihgt
      Spices::Rack.new.shkae
      Ghost.new.huant
      Pan.new.sizzel
    RUBY
  end

  it "report a misspelling on a receiver that is only partly known, unless the name stands elsewhere" do
    expect(messages(<<~RUBY)).to eq ["Undefined method `wieght` for Oven::Tray. Did you mean `weight`?"]
      require "oven"
      tray = ARGV.empty? ? Oven.new.tray : Elsewhere.tray
      tray.wieght
      tray.defrost
      tray.grase
      FIELDS = [:grase]
    RUBY
  end

  it "know what a compiled extension may add to a core class" do
    write("arch/crumbs.so", "\0crumble\0")

    expect(messages("require 'crumbs'\n'bread'.crumble\n'bread'.defrost").map { _1[/`(.*?)`/, 1] }).to eq %w[defrost]
  end

  it "check a class into which a gem with a compiled part mixes an anonymous module" do
    install_gem("stove", "1.0", "lib/stove.rb" => "String.prepend(Module.new { def seared = 1 })",
                                "lib/stove/fast.so" => "")

    expect(messages("require 'stove'\n'bread'.seared\n'bread'.defrost").map { _1[/`(.*?)`/, 1] }).to eq %w[defrost]
  end

  it "leave room for a missing gem that is named after the project" do
    write("project/lib/bakery.rb", "module Bakery\n  class Queue; end\nend\n")

    expect(["", "require 'bakery-pro'\n"].map { messages("#{_1}Bakery::Queue.new.pause!").size }).to eq [1, 0]
  end

  it "leave room for a gem that only the Gemfile names, with libraries or without" do
    write("project/Gemfile", "gem 'sieve'\n")
    write("project/config/initializers/sieve.rb", "")
    source = <<~RUBY
      Bundler.require
      module Sieve; class Lid; def use = shake; end; end
      module Jar; class Lid; def use = twist; end; end
    RUBY

    expect([true, false].map { |gems| messages(source, gems:) }).to all eq ["Undefined method `twist` for Jar::Lid."]
  end

  it "see an anonymous module that is mixed in, and the class that Hash.[] makes" do
    expect(messages(<<~RUBY)).to eq ["Undefined method `defrost` for Oven."]
      require "oven"
      Oven.prepend(Module.new { def steam = 1 })
      Oven.new.steam
      Oven.new.defrost
      class Recipe < Hash; def serves = 2; end
      Recipe[a: 1].serves
    RUBY
  end

  it "say once which gems are missing" do
    lock("oven (1.0)", "sieve (3.1)", "whisk (1.0)")
    %w[a b].each { write("project/#{_1}.rb", "require 'sieve'\n") }

    expect(ril("check", "project", "--deep"))
      .to have_attributes(status: 0, err: "ril: not installed, so what they define is unknown: sieve, whisk\n")
  end
end
