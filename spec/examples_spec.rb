# frozen_string_literal: true

RSpec.describe "the examples" do
  before { FileUtils.cp_r("#{Programs::ROOT}/examples", folder) }

  # Runs the command that the example's own comment gives.
  def run_usage(name)
    command = File.read("#{folder}/examples/#{name}.rb")[/^# Usage: (.*)/, 1].split
    command.first == "bin/ril" ? ril(*command.drop(1)) : ruby(*command.drop(1))
  end

  def findings(run, cop) = run.out.scan(%r{:(\d+):\d+: W: RIL/#{cop}: (.*)})

  it "propagates constants" do
    expect(run_usage("constant_propagation").out).to eq "examples/samples/report.rb:8:33: `limit > 50` is always true\n"
  end

  it "finds an unclosed file" do
    expect(findings(run_usage("unclosed_file"), "UnclosedFile")).to eq [["5", "This file stays open on some path."]]
  end

  it "finds an SQL injection" do
    expect(findings(run_usage("sql_injection"), "SqlInjection"))
      .to eq [["24", "Input from line 23 reaches this query."]]
  end

  it "says what each method may raise" do
    expect(run_usage("escaping_exceptions").out).to eq <<~TEXT
      Vault#open: ArgumentError, Vault::Jammed, Vault::Locked
      Vault#peek: ArgumentError
      Vault#turn: Vault::Jammed, Vault::Locked
    TEXT
  end

  it "finds in the small application what the README shows" do
    readme = File.read("#{Programs::ROOT}/README.md")
    command, shown = readme.match(/```sh\nbin.ril (.*?) +#.*?```text\n(.*?)```/m).captures

    expect(ril(*command.split).out).to start_with shown
  end

  it "guards against nil" do
    err = include("directory.rb:5: skipped name on nil")

    expect(run_usage("nil_guard")).to have_attributes(out: "Hello, Ada!\nHello, !\n", err:, status: 0)
  end

  it "lists unused methods" do
    expect(run_usage("unused_methods").out)
      .to eq "examples/samples/cart.rb:3:7: Cart#total\nexamples/samples/cart.rb:9:7: Cart#shipping\n"
  end

  it "tells an unused method from its namesake, and spares those that may be called unseen" do
    write("app/pets.rb", <<~RUBY)
      class Dog
        def speak = 1
        def to_s = "dog"
        def groom = 1
        def fetch_toy = 1
        def chase = chase
      end
      class Cat
        def speak = 2
      end
    RUBY
    write("app/main.rb", "puts Dog.new.speak\nbefore_save :groom\nMarshal.load($stdin).fetch_toy\n")

    expect(ruby("examples/unused_methods.rb", "app").out.scan(/\S+$/)).to eq %w[Dog#chase Cat#speak]
  end

  it "has mistakes for the README's first command to find" do
    expect(ril("check", "examples")).to have_attributes(out: include("RIL/DeadStore", "RIL/UnreachableCode"), status: 1)
  end
end
