# frozen_string_literal: true

require_relative "../support/editing"

RSpec.describe "a project's own macros" do
  dial = File.read("#{Programs::FIXTURES}/macros/dial.rb")
  oven = "class Panel; def self.dial(*) = nil; end\nclass Oven < Panel\n  dial :heat\nend\n" \
         "class Hob < Panel; dial; end\n"
  failure = /oven.rb:5:20: the macro Dial failed on `dial`: undefined method/
  # It reads a file that is no part of the project.
  listed = <<~RUBY
    class Listed < RIL::Macro
      handles_classes within: "Panel"

      def expand_class(_node) = define(project.read(File.join(__dir__, "dials.txt")).split, "() -> Symbol")
    end
  RUBY

  describe "in the commands" do
    before do
      write("tools/dial.rb", dial)
      write(".ril.yml", "require: tools/dial.rb\nexclude: tools\ngems: false\n")
      write("oven.rb", "#{oven}Oven.new.heat\nOven.new.heat(1)\n")
    end

    {
      %w[type oven.rb:6:10] => "Integer\n", %w[type oven.rb:6:10 --entry oven.rb] => "Integer\n",
      %w[definition oven.rb:6:10 -p .] => "oven.rb:3:3\n", %w[graph] => "Oven#heat",
      %w[check --only WrongArguments] => "oven.rb:7:10", %w[console oven.rb] => "Oven#heat",
      %w[rbs .] => "def heat: () -> ::Integer\n"
    }.each do |arguments, answer|
      it "are loaded by `ril #{arguments.join(" ")}`, which names one that fails once" do
        input = "p callees(program.root.descendants.grep(RIL::Call).find { _1.name == :heat }).map(&:name)\n"
        result = ril(*arguments, input:, env: { "HOME" => folder })

        expect(result).to have_attributes(out: include(answer), status: arguments.first == "check" ? 1 : 0)
        expect(result.err.lines).to match [failure]
      end
    end

    it "can be named with -r" do
      write(".ril.yml", "")

      expect([[], %w[-r tools/dial.rb]].map { |options| ril("type", "oven.rb:6:10", *options).out })
        .to eq ["untyped (incomplete)\n", "Integer\n"]
    end

    it "follow the disk over the runs of one RuboCop" do
      write(".rubocop.yml", "require: ril/rubocop\nAllCops: { NewCops: disable, TargetRubyVersion: 3.1 }")
      write("tools/dial.rb", dial + listed)
      write("main.rb", "Oven.new.timer(1)")
      write("runs.rb", <<~RUBY)
        require "rubocop"
        store = RuboCop::ConfigStore.new
        %w[light timer].each do |name|
          File.write("tools/dials.txt", "fan_for_\#{name} \#{name}")
          options = { cache: "false", only: ["RIL/WrongArguments"], formatters: [["quiet", File::NULL]] }
          p RuboCop::Runner.new(options, store).run(["main.rb"])
        end
      RUBY
      result = ruby("runs.rb")

      expect([result.out, result.err.lines]).to match ["true\nfalse\n", [failure]]
    end
  end

  describe "in the editor" do
    include Editing

    before do
      save("tools/dial.rb", dial + listed)
      save("tools/dials.txt", "light")
      save(".ril.yml", "require: tools/dial.rb\nexclude: tools\n")
      save("oven.rb", oven)
      save("main.rb", "Oven.new.heat\nOven.new.timer\n")
    end

    def type_on(line) = at("hover", line, 10).dig(:contents, :value).lines.first.chomp

    def shown_message = client.await { |message| message[:method] == "window/showMessage" }.dig(:params, :message)

    it "are loaded before the first answer" do
      start

      expect(type_on(0)).to eq "Integer"
    end

    it "complete what the buffer declares while it does not parse" do
      start
      show("class Grill < Panel\nend\n")
      expect(diagnostics).to be_empty

      edit(range(1, 0, 0), "  dial :smoke\n  def thick? = (self.smo\n")

      expect(at("completion", 2, 24).map { |item| item[:label] }).to eq %w[smoke]
    end

    it "are named once when they fail, though the call moves" do
      start
      expect(shown_message).to match(/oven.rb: the macro Dial failed on `dial`/)

      show("\n\n#{oven}", "oven.rb")
      type_on(0)
      show("class Grill < Panel; dial; end")
      expect(shown_message).to include "main.rb: the macro Dial failed"
    end

    it "see a change of a file that they read, on a save" do
      start
      expect(type_on(1)).to eq "untyped"

      save("tools/dials.txt", "light timer")
      client.notify("textDocument/didSave", textDocument: { uri: })
      expect(type_on(1)).to eq "Symbol"
    end

    it "see it too where the client watches only other files" do
      save(".ril.yml", "require: tools/dial.rb\nexclude: tools\nRIL/WrongArguments: { Enabled: true }")
      start(workspace: { didChangeWatchedFiles: { dynamicRegistration: true } })
      show("Oven.new.timer(1)\n")
      expect(diagnostics).to be_empty

      save("tools/dials.txt", "light timer")
      expect(diagnostics).to match [include(code: "RIL/WrongArguments")]
    end
  end
end
