# frozen_string_literal: true

require_relative "../fixtures/macros/dial"
require_relative "../support/scripted_macro"

RSpec.describe "what a macro handles" do
  describe Dial do
    let(:project) { expanded_project(<<~RUBY) }
      class Panel; def self.dial(name) = nil; end
      class Oven < Panel
        dial :heat
        def hot? = heat > 200
      end
      Oven.new.heat
    RUBY

    it "gives the method a type, a definition, references and a completion" do
      expect(project.type_at("example.rb", 6, 9)).to have_attributes(to_s: "Integer", complete?: true)
      expect(project.definitions_at("example.rb", 6, 9).map(&:line)).to eq [3]
      expect(project.references_at("example.rb", 6, 9).map(&:line)).to eq [4, 6]
      expect(project.completions_at("example.rb", 6, 12)).to eq %w[heat]
    end

    it "tells the solved project too" do
      call = call_of(project.scope("Oven#hot?"), :heat)

      expect(project.callees(call)).to match [have_attributes(name: "Oven#heat", location: have_attributes(line: 3))]
      expect(project.type_of(call).to_s).to eq "Integer"
    end

    it "applies where a class inherits from, includes or extends Panel, and nowhere else" do
      expect_types(<<~RUBY)
        module Panel; end
        class Oven; include Panel; dial :heat; end
        class Grill < Oven; dial :smoke; end
        class Hob; extend Panel; dial :flame; end
        class Phone; dial :home; end
        [Oven.new.heat, Grill.new.smoke, Hob.new.flame, Phone.new.home]
                  ^^^^ Integer
                                  ^^^^^ Integer
                                                 ^^^^^ Integer
                                                                  ^^^^ untyped
      RUBY
    end

    it "needs only the name of Panel, and no call within a method or on another object" do
      project = expanded_project("class Oven < Panel; dial :a; Other.dial :b; def ring = dial(:c); end")

      expect(%w[a b c].map { |name| project.index.definitions("Oven##{name}").size }).to eq [1, 0, 0]
    end

    it "completes a method whose call is only in a text that does not parse" do
      project.update("example.rb", "class Panel; end\nclass Oven < Panel\n  dial :timer\n  def done? = self.tim\n")

      expect(project.completions_at("example.rb", 4, 22)).to eq %w[timer]
    end
  end

  describe "any macro" do
    include Scripting

    it "is given each class statement with a superclass, each call and each file that it names" do
      seen = []
      %i[expand expand_class expand_program].each do |handler|
        script(handler) { |subject| seen << [subject.class, owner, path.delete_prefix("#{Dir.pwd}/")] }
      end
      project_of("module Studio; class Mixer < Console; knob; end; end; class Studio::Mixer; end; class A < B; end",
                 "rooms/desks/a.desk.rb" => "1", "desks/b.rb" => "2", "hotdesks/c.desk.rb" => "3")

      expect(seen).to contain_exactly([RIL::ClassDef, "Studio::Mixer", "example.rb"],
                                      [RIL::Call, "Studio::Mixer", "example.rb"],
                                      [RIL::Program, nil, "rooms/desks/a.desk.rb"])
    end

    it "applies once it is loaded and has a name, also to a project that exists" do
      project = project_of("class Mixer < Console; late_knob :gain; end")
      macro = Class.new(RIL::Macro) { def expand(call) = define(call.arguments.first) }
      macro.handles :late_knob, within: "Console"
      expect(project.index.definitions("Mixer#gain")).to be_empty

      stub_const("LateKnob", Class.new(macro)).handles :late_knob, within: "Console"
      expect(project.index.definitions("Mixer#gain").size).to eq 1
      expect(RIL::Macro.all).to include(LateKnob, ScriptedMacro).and all(have_attributes(name: String))
    end

    it "must name something" do
      expect { Class.new(RIL::Macro) { handles [] } }.to raise_error(RIL::UsageError, /handles no name/)
    end
  end

  it "includes Forwardable's calls" do
    expect_types(<<~RUBY)
      class Shelf
        extend Forwardable
        def_delegators :@jars, :size
        def_delegator :label, :upcase, :shout
        def initialize = @jars = []
        def label = "jam"
      end
      [Shelf.new.size, Shelf.new.shout]
                 ^^^^ Integer
                                 ^^^^^ String
    RUBY
  end
end
