# frozen_string_literal: true

require "json"

RSpec.describe "ril's settings and project within RuboCop" do
  before do
    write(".rubocop.yml", <<~YAML)
      require: ril/rubocop
      AllCops: { NewCops: disable, SuggestExtensions: false, TargetRubyVersion: 3.1 }
    YAML
    write("lib/kettle.rb", "class Kettle\n  def boil = :hot\nend\n")
    write("lib/main.rb", "Kettle.new.pour\nunused = 1\n")
  end

  def configure(text) = File.write("#{folder}/.rubocop.yml", text, mode: "a")

  def rubocop(*arguments) = ruby("-S", "rubocop", "--cache-root", "cache", *arguments)

  # RuboCop 1.39 never reads what the run that made its cache folder has stored.
  def start_cache = rubocop("lib")

  def cops_that_report(*arguments)
    files = JSON.parse(rubocop("--format", "json", *arguments, "lib").out)["files"]
    files.flat_map { |file| file["offenses"] }.filter_map { |offense| offense["cop_name"][%r{\ARIL/(.*)}, 1] }
  end

  it "runs a cop that is off by default only when it is asked to" do
    write("shy.rb", <<~RUBY)
      class Shy < RIL::Cop
        def self.enabled_by_default? = false
        def on_def(node) = add_offense(node, message: "Seen.")
      end
    RUBY
    write(".ril.yml", "require: shy.rb\n")
    configure("RIL/UndefinedMethod: { Severity: error }\n")

    expect(cops_that_report).to eq %w[DeadStore]
    expect(cops_that_report("--only", "RIL/UndefinedMethod")).to eq %w[UndefinedMethod]
    configure("RIL/Shy: { Enabled: true }\n")
    expect(cops_that_report).to eq %w[Shy DeadStore]
  end

  it "lets .rubocop.yml switch off what .ril.yml switches on" do
    write(".ril.yml", "RIL/UndefinedMethod: { Enabled: true }\n")
    configure("RIL: { Enabled: false }\n")

    expect(cops_that_report).to be_empty
  end

  it "follows .ril.yml past the cache" do
    start_cache
    settings = ["", "RIL/UndefinedMethod: { Enabled: true }\nRIL/DeadStore: { Exclude: [lib] }",
                "exclude: lib/main.rb", "RIL/DeadStore: { Enabled: false }"]

    expect(settings.map { |text| write(".ril.yml", text) && cops_that_report })
      .to eq [%w[DeadStore], %w[UndefinedMethod], [], []]
  end

  it "sees a change of another file past the cache" do
    start_cache
    write(".ril.yml", "RIL/UndefinedMethod: { Enabled: true }\n")
    found = %w[pour boil].map do |name|
      write("lib/kettle.rb", "class Kettle; def #{name} = 1; end")
      cops_that_report
    end

    expect(found).to eq [%w[DeadStore], %w[UndefinedMethod DeadStore]]
  end

  it "keeps the cache of other files unless a cop asks the project" do
    start_cache
    write("cops.rb", "class Plain < RIL::Cop; def on_def(_node) = nil; end")
    write("asking.rb", "class Asking < RIL::Cop; def on_def(_node) = project; end")
    cached = %w[cops.rb asking.rb].map do |file|
      write(".ril.yml", "require: #{file}")
      rubocop("--debug", "lib/main.rb")
      write("lib/kettle.rb", "# #{file}")
      rubocop("--debug", "lib/main.rb").out.include?("Loading cache")
    end

    expect(cached).to eq [true, false]
  end

  # As `rubocop --lsp` does, which RuboCop 1.39 lacks.
  it "follows the disk, and forgets an unsaved buffer, over the runs of one process" do
    write("runs.rb", <<~RUBY)
      require "rubocop"
      STORE = RuboCop::ConfigStore.new
      def run(path, text = File.read(path))
        options = { stdin: text, only: ["RIL/UndefinedMethod"], formatters: [["quiet", File::NULL]] }
        RuboCop::Runner.new(options, STORE).run([path])
      end
      clean = [run("lib/main.rb")]
      run("lib/kettle.rb", "class Kettle; def pour = Kettle.new.pour; end")
      clean << run("lib/main.rb")
      File.write("lib/more.rb", "class Kettle; def pour = 1; end")
      clean << run("lib/main.rb")
      File.delete("lib/more.rb")
      clean << run("lib/main.rb")
      File.write(".ril.yml", "exclude: lib/main.rb")
      p clean << run("lib/main.rb")
    RUBY

    expect(ruby("runs.rb")).to have_attributes(out: "[false, false, true, false, true]\n", err: "")
  end

  it "heeds a directive for the matching cop, but not its being off in the settings" do
    configure("Lint/UselessAssignment: { Enabled: false }\n")
    write("lib/main.rb", "a = 1 # rubocop:disable Lint/UselessAssignment\nb = 1\n")

    expect(cops_that_report).to eq %w[DeadStore]
  end

  it "warns once of a handler that is never called, also in parallel" do
    write("cop.rb", "class Sends < RIL::Cop; def on_send(_node) = nil; end")
    write(".ril.yml", "require: cop.rb")

    expect(rubocop("--parallel", "lib").err.lines).to match [/Sends#on_send is never called/]
  end

  it "gives the scope of a node that has no location" do
    write("cop.rb", <<~'RUBY')
      class RuboCop::Cop::Lint::Where < RuboCop::Cop::Base
        def on_args(node) = warn("#{ril_scope(node).name} #{ril_node(node).inspect}")
        def on_def(_node) = warn([ril_scope(s(:nil)), ril_node(s(:nil))].inspect)
      end
    RUBY
    write("lib/main.rb", "def f; end\nclass A\n  g { 1 }\nend\n")

    expect(rubocop("-r", "./cop.rb", "--only", "Lint/Where", "lib/main.rb").err)
      .to eq "[nil, nil]\nObject#f nil\nA nil\n"
  end
end
