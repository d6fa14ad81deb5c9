# frozen_string_literal: true

require "json"

RSpec.describe "ril check --deep" do
  before do
    write("a.rb", <<~RUBY)
      class Shelf
        def put(book) = book
      end

      def missing_method = Shelf.new.take
      def missing_argument = Shelf.new.put

      def dead_store
        unused = 1
        2
      end
    RUBY
  end

  def cops(*arguments)
    files = JSON.parse(ril("check", "-f", "json", *arguments).out)["files"]
    files.flat_map { _1["offenses"] }.map { _1["cop_name"].delete_prefix("RIL/") }.sort
  end

  it "runs the cops that need the project beside the others" do
    expect([cops, cops("--deep")]).to eq [%w[DeadStore], %w[DeadStore UndefinedMethod WrongArguments]]
  end

  it "leaves out the cops that are disabled, but not one that only has options" do
    write(".ril.yml", <<~YAML)
      RIL/DeadStore: { Enabled: false }
      RIL/UndefinedMethod: { Enabled: false }
      RIL/WrongArguments: { Severity: error }
    YAML

    expect(cops("--deep")).to eq %w[WrongArguments]
  end

  it "gives way to --except and --only" do
    expect([cops("--deep", "--except", "WrongArguments"), cops("--deep", "--only", "DeadStore")])
      .to eq [%w[DeadStore UndefinedMethod], %w[DeadStore]]
  end

  it "does not switch on a custom cop that is off by default" do
    write("own.rb", <<~RUBY)
      class RIL::Cops::Own < RIL::Cop
        def self.enabled_by_default? = false
        def on_local(node) = add_offense(node, message: "Own.")
      end
    RUBY

    expect(cops("--deep", "-r", "./own.rb", "a.rb")).to eq %w[DeadStore UndefinedMethod WrongArguments]
  end
end
