# frozen_string_literal: true

require_relative "../support/scripted_macro"

RSpec.describe "a macro that fails" do
  include Scripting

  let(:source) { "class Mixer < Console\n  knob :bass\n  knob :broken\n  knob :treble\nend" }

  def defined_names(project) = %w[bass broken treble].select { |name| project.index.definitions(name).any? }

  it "is named with the call, loses what it has said, and lets the rest go on" do
    script do |call|
      define(call.arguments.first)
      raise KeyError, "no such knob" if call.arguments.first.value == :broken
    end
    project = project_with("example.rb" => source)

    expect(project.errors).to match [be_a(RIL::MacroError).and(have_attributes(path: "example.rb"))]
    expect(project.errors.first.message)
      .to start_with "example.rb:3:3: the macro ScriptedMacro failed on `knob`: no such knob (KeyError at #{__FILE__}:"
    expect(defined_names(project)).to eq %w[bass treble]

    project.update("example.rb", source.sub(":broken", ":middle"))
    expect(project.errors).to be_empty
  end

  {
    /"\(\) ->" is no valid RBS/ => proc { define(:gain, "() ->") },
    /"class" is no valid RBS/ => proc { declare("class") },
    /a method's name is a Symbol or a String, not 1/ => proc { define(1) },
    /`at:` takes a node or a location, not 3/ => proc { define(:gain, at: 3) },
    /define has no option `on:`/ => proc { define(:gain, on: 3) },
    /`matching:` takes a pattern with one/ => proc { leave_open(matching: "gain") },
    /insert takes a reparse, not "a"/ => proc { insert("a") },
    /nothing was given for %\{a\}/ => proc { reparse("%{a}") },
    /in the template/ => proc { insert(reparse("def")) },
    /a block or a lambda is needed/ => proc { |call| runs_on(call) },
    /a node of the file that is expanded is needed/ => proc { refer(project.program("console.rb").root, name: :a) },
    /use_signatures takes a folder/ => proc { use_signatures("no/such/folder") },
    /SystemExit/ => proc { exit },
    /NotImplementedError/ => proc { raise NotImplementedError }
  }.each do |reason, misuse|
    it "is told #{reason.source}" do
      script { |call| call.line == 3 ? instance_exec(call, &misuse) : define(call.arguments.first) }
      project = project_with("example.rb" => source)

      expect(project.errors.map(&:message)).to match [match(reason).and(start_with("example.rb:3:3: the macro Scr"))]
      expect(defined_names(project)).to eq %w[bass treble]
    end
  end

  it "is named with the class or the file" do
    script(:expand_class) { raise "no" }
    script(:expand_program) { define(:draw) }

    expect(project_with("example.rb" => source, "desks/a.desk.rb" => "1").errors.map(&:reason))
      .to contain_exactly(/failed on this class: no/, /failed on this file: there is no class here/)
  end

  it "runs again after it was interrupted" do
    script { |call| define(call.arguments.first) if project.read("switch.rb") == "on" }
    project = project_with("example.rb" => source, "switch.rb" => "off")
    expect(defined_names(project)).to be_empty

    working = ScriptedMacro.scripts[:expand]
    script { raise Interrupt }
    project.update("switch.rb", "on")
    expect { project.errors }.to raise_error(Interrupt)

    script(&working)
    expect(defined_names(project)).to eq %w[bass broken treble]
  end

  it "fails an example that uses ril/rspec, as a wrong type does" do
    failure = RSpec::Expectations::ExpectationNotMetError
    expect { expect_types("size = 1\n^^^^ String") }.to raise_error(failure, /\^\^\^\^ Integer/)
    expect { expect_types("size = 1") }.to raise_error(RIL::UsageError, /needs a line of carets/)

    script { raise "no" }
    expect { project_of(source) }.to raise_error(failure, /the macro ScriptedMacro failed/)
  end
end
