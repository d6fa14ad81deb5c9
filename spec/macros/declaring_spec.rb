# frozen_string_literal: true

require_relative "../support/scripted_macro"

RSpec.describe "what a macro says" do
  include Scripting

  def callees_of(project, name) = project.callees(call_of(project.program("example.rb").scopes.first, name)).map(&:name)

  describe "with define" do
    it "gives several names one signature, on either side of any class" do
      script do |call|
        define(call.arguments, "() -> Float")
        define(:knobs, "() -> Array[Symbol]", singleton: true)
        define("mixer", "() -> #{owner}", owner: "Studio")
      end

      expect_types(<<~RUBY)
        class Studio; end
        class Mixer < Console; knob :bass, "treble"; end
        [Mixer.new.bass, Mixer.new.treble, Mixer.knobs, Studio.new.mixer]
                   ^^^^ Float
                                   ^^^^^^ Float
                                                 ^^^^^ Array[Symbol]
                                                                   ^^^^^ Mixer
      RUBY
    end

    it "infers from a block, a lambda or a reparse as the body" do
      script do |call|
        name, lambda = call.arguments
        define(name, body: call.block || lambda || reparse("level * %{factor}", factor: 1.5))
      end

      expect_types(<<~RUBY)
        class Mixer < Console
          def level(step) = step
          knob(:label) { level("low") }
          knob :pair, -> { self }
        end
        class Amp < Console; knob :gain; def level = 2; end
        [Mixer.new.label, Mixer.new.pair, Amp.new.gain]
                   ^^^^^ String
                                    ^^^^ Mixer
                                                  ^^^^ Float
      RUBY
    end

    it "replaces an earlier method of the file, also for the code at its top level" do
      script { define(:gain, body: reparse("1.5")) }

      expect(callees_of(project_of(<<~RUBY), :gain)).to eq ["Amp#gain"]
        class Mixer < Console; def gain = 1; end
        class Amp < Mixer; knob; end
        Amp.new.gain
      RUBY
    end

    it "hands the arguments to the dots of a reparse" do
      script { define(:gain, body: reparse("level(...)")) }
      project = project_of("class Amp < Console; knob; def level(step) = step; end\nAmp.new.gain(2)")

      expect(project.type_at("example.rb", 2, 8).classes).to eq %w[Integer]
    end

    it "takes a whole file as the body, which may share the variables of a class" do
      script(:expand_program) do |program|
        define(:draw, owner: "Desk", body: program.root)
        share_variables_of("Mixer")
      end
      classes = "class Desk; def width = 1; end; class Mixer; def start = @title = :live; end"

      expect_types(<<~RUBY, "desks/main.desk.rb", files: { "lib/classes.rb" => "#{classes}; Desk.new.draw" })
        [width, @title]
         ^^^^^ Integer
                ^^^^^^ Symbol? | untyped
      RUBY
    end

    it "places the definition at a node, in this file or in another" do
      script do |call|
        define(:here, at: call.arguments.last)
        define(:there, at: project.program("other.rb").root.body.first.location)
      end
      index = project_of("class Mixer < Console\n  knob 1,\n    2\nend", "other.rb" => "\n\n\n\nputs").index

      expect((index.definitions("here") + index.definitions("there")).map(&:to_s)).to eq %w[example.rb:3:5 other.rb:5:1]
    end

    it "hides a private method from completion" do
      script do
        define(:gain)
        define(:gauge, private: true)
      end

      expect(project_of("class Mixer < Console; knob; end\nMixer.new.ga").completions_at("example.rb", 2, 12))
        .to eq %w[gain]
    end
  end

  it "runs a hook beside the method, whose type stays" do
    script { |call| hook(%i[start stop], reparse("__send__(%{name})", name: call.arguments.first)) }
    project = project_of(<<~RUBY)
      class Mixer < Console
        knob :warm_up
        def start = 1
        def warm_up = "warm"
      end
      Mixer.new.start
    RUBY

    expect(project.type_at("example.rb", 6, 10).to_s).to eq "Integer"
    expect(project.callers(project.scope("Mixer#warm_up")).map(&:line)).to eq [2, 6]
    expect(callees_of(project, :start)).to eq %w[Mixer#start Mixer#warm_up]
  end

  it "inserts code, which declares as written code does and leaves the program as it is" do
    script { |call| insert(reparse("include Comparable; def fallback = %{value}", value: call.arguments.first)) }
    source = "class Mixer < Console; knob 0.5; end\nMixer.new.fallback"
    project = project_of(source)

    expect(project.index.ancestors("Mixer")).to include "Comparable"
    expect(project.type_at("example.rb", 2, 10).to_s).to eq "Float"
    expect(project.program("example.rb").to_ruby).to eq RIL.parse(source).to_ruby
  end

  it "says what self is in a block" do
    script { |call| runs_on(call.block, call.arguments.first&.value, singleton: call.arguments.size == 2) }

    expect_types(<<~RUBY)
      class Amp; def kind = 1; def self.kind = 1.0; end
      class Mixer < Console
        def kind = :mixer
        knob { kind }
               ^^^^ Symbol
        knob("Amp") { kind }
                      ^^^^ Integer
        knob("Amp", true) { kind }
                            ^^^^ Float
      end
    RUBY
  end

  it "declares a class, and reopens it with a block" do
    script do |call|
      declare("class #{owner}::Preset\n  def name: () -> String\nend")
      reopens(call.block, "#{owner}::Preset")
    end

    expect_types(<<~RUBY)
      class Mixer < Console; knob { def size = name.size }; end
      Mixer::Preset.new.size
                        ^^^^ Integer
    RUBY
  end

  it "runs a block for each class that includes the module" do
    script { |call| runs_for_includers(call.block) }

    expect_types(<<~RUBY, files: { "console.rb" => "module Console; end" })
      module Muting
        extend Console
        knob { def self.muted = :all }
      end
      class Mixer; include Muting; end
      Mixer.muted
            ^^^^^ Symbol
    RUBY
  end

  it "makes a symbol a reference to a method" do
    script do |call|
      refer(call.arguments.first)
      refer(call.arguments.last, name: :build, singleton: true)
    end
    project = project_of("class Mixer < Console\n  knob :load, :maker\n  def load = 1\n  def self.build = 2\nend")

    expect([8, 15].map { |column| project.definitions_at("example.rb", 2, column).map(&:line) }).to eq [[3], [4]]
    expect(project.references_at("example.rb", 3, 6).map(&:line)).to eq [2]
  end

  it "hands missing methods to another class" do
    script { forward_missing(to: "Amp") }

    expect_types(<<~RUBY)
      class Amp; def watts = 50; end
      class Mixer < Console; knob; end
      Mixer.new.watts
                ^^^^^ Integer
    RUBY
  end

  describe "to the call cops" do
    let(:source) { <<~RUBY }
      class Mixer < Console; knob; end
      Mixer.new.gain
      Mixer.new.gain(1)
      Mixer.new.preset_jazz
      Mixer.new.reverb
    RUBY

    it "is all that the call defines" do
      script { define(:gain, "() -> Float") }

      expect(lines_with_wrong_calls(project_of(source))).to eq [3, 4, 5]
    end

    it "may leave some names open" do
      script do
        define(:gain, "() -> Float")
        leave_open(matching: "preset_*")
      end

      expect(lines_with_wrong_calls(project_of(source))).to eq [3, 5]
    end

    it "may leave all names open" do
      script { leave_open }

      expect(lines_with_wrong_calls(project_of(source))).to be_empty
    end

    it "is dropped when it declines" do
      script do
        define(:gain, "() -> Float")
        decline
      end

      expect(project_of(source).index.definitions("gain")).to be_empty
    end

    it "may describe a library that is not installed" do
      signatures = File.dirname(write("sig/console.rbs", "class Console\n  def gain: () -> Float\nend"))
      misspelled = "class Mixer < Console; knob; end\nMixer.new.gain\nMixer.new.gainn"
      projects = [false, true].map do |is_all|
        script do
          use_signatures(signatures)
          mark_described if is_all
        end
        expanded_project(misspelled)
      end

      expect(projects.map { |project| project.type_at("example.rb", 2, 10).to_s }).to eq %w[Float Float]
      expect(projects.map { |project| lines_with_wrong_calls(project) }).to eq [[], [3]]
    end
  end
end
