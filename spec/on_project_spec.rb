# frozen_string_literal: true

require "json"
require "ril/rspec"
require_relative "support/editing"

RSpec.describe "a cop that asks the project in nodes" do
  # It logs each of its runs, and renames the methods that nothing calls.
  unused = <<~'RUBY'
    class Unused < RIL::Cop
      def on_project(project)
        File.write(ENV.fetch("RUNS", File::NULL), "run\n", mode: "a")
        project.scopes.each do |scope|
          next unless (scope.node in RIL::Def(name: /\A[a-z]/) => node) && project.callers(scope).empty?

          add_offense(node.name_location, message: "Nothing calls #{scope.name}.") do |corrector|
            corrector.insert_before(node.name_location, "_")
          end
        end
      end
    end
  RUBY

  before do
    write(".ril.yml", "require: cops/cop.rb\nexclude: [cops]\n")
    write("cops/cop.rb", unused)
    write("lib/kettle.rb", "class Kettle\n  def boil = :hot\n  def whistle = :loud\nend\n")
    write("lib/mug.rb", "class Mug\n  def fill = Kettle.new.boil\nend\n")
  end

  def environment = super.merge("RUNS" => "#{folder}/runs")

  def runs = File.readlines("#{folder}/runs").size

  def reported(run) = run.out.scan(/^(\S+?:\d+):\d+: W: .*RIL/).flatten

  describe "in ril check" do
    it "runs once, and reports each offense under its own file" do
      run = ril("check")

      expect([reported(run), runs, run.status]).to eq [%w[lib/kettle.rb:3 lib/mug.rb:2], 1, 1]
      expect(run.out).to include "Nothing calls Mug#fill.\n  def fill = Kettle.new.boil\n      ^^^^\n"
    end

    it "reports only the files that are checked, as they were spelled" do
      files = JSON.parse(ril("check", "--format", "json", "./lib/kettle.rb").out)["files"]

      expect(files.map { [_1["path"], _1["offenses"].size] }).to eq [["./lib/kettle.rb", 1]]
      expect(reported(ril("check", "#{folder}/lib/mug.rb"))).to eq ["#{folder}/lib/mug.rb:2"]
    end

    it "sees the text of --stdin" do
      expect(reported(ril("check", "--stdin", "lib/mug.rb", input: "\n\ndef sip = 1\n"))).to eq %w[lib/mug.rb:3]
    end

    it "honours directives, Exclude and the baseline" do
      write("lib/pot.rb", "def brew = 1 # ril:disable RIL/Unused\n")
      write(".ril.yml", "require: cops/cop.rb\nexclude: [cops]\nRIL/Unused: { Exclude: [lib/mug.rb] }\n")

      expect(reported(ril("check"))).to eq %w[lib/kettle.rb:3]
      ril("check", "--write-baseline")
      expect(ril("check").status).to eq 0
    end

    it "corrects all files in the same rounds, beside other cops" do
      write("lib/pot.rb", "def brew\n  unused = 1\n  2\nend\n")

      expect(ril("check", "-a")).to have_attributes(out: include("4 corrected"), status: 0)
      expect(%w[mug pot].map { File.read("#{folder}/lib/#{_1}.rb") })
        .to match [include("def _fill"), "def _brew\n  2\nend\n"]
      expect(runs).to eq 2
    end

    it "leaves alone the one file whose correction does not parse" do
      write("cops/cop.rb", unused.sub('"_"', 'node.name == :fill ? "(" : "_"'))
      run = ril("check", "-a")

      expect(run).to have_attributes(err: /mug.rb: it is left as it was/, status: 2)
      expect(run.out.scan(/^(\S+?):.*(\[Correct\w+\])/))
        .to eq [%w[lib/kettle.rb [Corrected]], %w[lib/mug.rb [Correctable]]]
    end

    it "reports a failure once, and goes on" do
      write("cops/cop.rb", "class Broken < RIL::Cop; def on_project(_project) = raise('oops'); end")
      write("lib/pot.rb", "unused = 1\n")

      expect(ril("check"))
        .to have_attributes(err: %r{\Aril: \(project\): RIL/Broken failed: oops .*\n\z}, out: /DeadStore/, status: 2)
    end

    it "solves the project once a round of corrections, and not once a file" do
      write("cops/cop.rb", <<~'RUBY')
        class Redundant < RIL::Cop
          def self.types = @types ||= {}.compare_by_identity

          def on_call(node)
            type = project.type_of(node)
            self.class.types[type] = true if type.is?("String")
            add_offense(node, message: "m") { _1.replace(node, node.receiver.source) } if node.name == :to_s
          end
        end
        # A solution has one object for a type.
        at_exit { warn "#{Redundant.types.size} solutions" }
      RUBY
      6.times { |number| write("lib/f#{number}.rb", "puts 'a'.upcase.to_s\n") }

      expect(ril("check", "-a")).to have_attributes(out: include("6 corrected"), err: "2 solutions\n")
    end

    it "warns of a misspelled handler" do
      write("cops/cop.rb", "class Typo < RIL::Cop; def on_projet(_project) = nil; end")

      expect(ril("check").err).to include "Did you mean on_project?"
    end
  end

  describe "that keeps nodes" do
    before do
      write(".rubocop.yml", "require: ril/rubocop\nAllCops: { NewCops: disable, TargetRubyVersion: 3.1 }\n")
      write("cops/cop.rb", <<~'RUBY')
        class Known < RIL::Cop
          def self.names(project) = @names ||= project.scopes.to_h { |scope| [scope, scope.name] }

          def on_scope(scope)
            name = self.class.names(project).fetch(scope)
            add_offense(scope.node, message: name) if name.include?("#") && project.scope(name) == scope
          end
        end
      RUBY
    end

    it "is handed those that the project has given, in ril check" do
      expect(reported(ril("check", "./lib/kettle.rb", "#{folder}/lib/mug.rb")))
        .to eq ["./lib/kettle.rb:2", "./lib/kettle.rb:3", "#{folder}/lib/mug.rb:2"]
    end

    it "is handed them in RuboCop" do
      expect(reported(ruby("-S", "rubocop", "--cache", "false", "--only", "RIL/Known", "lib")))
        .to eq %w[lib/kettle.rb:2 lib/kettle.rb:3 lib/mug.rb:2]
    end

    it "finds in the project those that it was handed before" do
      write("cops/cop.rb", <<~'RUBY')
        class Kept < RIL::Cop
          SEEN = []
          def on_def(node) = SEEN << node
          def on_project(project) = (project.scopes.map(&:node) & SEEN).each { add_offense(_1, message: "m") }
        end
      RUBY

      expect(reported(ril("check"))).to eq %w[lib/kettle.rb:2 lib/kettle.rb:3 lib/mug.rb:2]
    end
  end

  it "sees the calls that a profile has recorded, and corrects no file that the profile rewrites" do
    write("main.rb", "require_relative 'lib/kettle'\ndef spare = 1\nKettle.new.send(ARGV[0])\n")
    ril("profile", "--", RbConfig.ruby, "main.rb", "whistle")
    run = ril("check", "-a", "--profile", ".ril-profile.json")

    expect(reported(run)).to eq %w[lib/mug.rb:2 main.rb:2]
    expect(File.read("#{folder}/main.rb")).to include "def spare"
  end

  it "runs once in RuboCop, which corrects with it" do
    write(".rubocop.yml", "require: ril/rubocop\nAllCops: { NewCops: disable, TargetRubyVersion: 3.1 }\n")
    rubocop = %w[-S rubocop --cache false --only RIL/Unused lib]

    expect([reported(ruby(*rubocop)), runs]).to eq [%w[lib/kettle.rb:3 lib/mug.rb:2], 1]
    ruby(*rubocop, "-A")
    expect(File.read("#{folder}/lib/mug.rb")).to include "def _fill"
  end

  describe "in the editor" do
    include Editing

    it "follows the buffer" do
      save(".ril.yml", "require: ../cops/cop.rb\n")
      save("other.rb", "def elsewhere = 1\n")
      start
      show("def sip = 1\n")

      expect(diagnostics).to match [include(message: "Nothing calls Object#sip.", range: range(0, 4, 7))]
      edit(range(1, 0, 0), "sip\n")
      expect(diagnostics).to eq []
    end
  end

  describe "in a spec" do
    let(:cop) { Class.new(RIL::Cop) { class_eval(unused.lines[1...-1].join) }.new }

    it "takes the source as the project" do
      expect_offense(<<~RUBY)
        def used = 1
        def spare = used
            ^^^^^ Nothing calls Object#spare.
      RUBY
      expect_correction("def used = 1\ndef _spare = used\n")
    end
  end
end
