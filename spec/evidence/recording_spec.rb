# frozen_string_literal: true

RSpec.describe "recording a run" do
  def trace(source, *options) = ril("trace", *options, "--", RbConfig.ruby, write("main.rb", source))

  def seen(file = ".ril-contracts.json") = RIL::Contracts.load("#{folder}/#{file}")["Object#same"].signatures

  before { write("same.rb", "def same(value) = value && 1\n") }

  let(:start) { "require_relative 'same'\n" }

  it "covers threads, fibers, forks and child processes that write at once" do
    trace(<<~RUBY)
      #{start}
      Thread.new { same(1) }.join
      Fiber.new { same("a") }.resume
      [:a, 1.5].each { |value| fork { same(value) } }
      Process.waitall
    RUBY
    expect(seen).to eq ["(Float | Integer | String | Symbol) -> Integer"]
    12.times { write("child#{_1}.rb", "def m#{_1} = 1; m#{_1}") }
    trace("Dir['child*'].each { |file| spawn(RbConfig.ruby, file) }; Process.waitall")
    expect(RIL::Contracts.load("#{folder}/.ril-contracts.json").names.size).to eq 13
  end

  { "exit 3" => 3, "raise 'no'" => 1, "exit! 4" => 4, "exec 'exit 5'" => 5, "Dir.chdir('/'); abort" => 1,
    "at_exit { same(1) }; Process.kill(:TERM, $$); sleep 9" => nil }.each do |ending, status|
    it "passes the output and the status through after `#{ending}`" do
      expect(trace("#{start}$stdout.sync = true; p same(1); #{ending}")).to have_attributes(out: "1\n", status:)
      expect(seen).to eq ["(Integer) -> Integer"]
    end
  end

  it "starts from one require, and outlasts at_exit" do
    ruby("-e", "at_exit { same(:late) }; require 'ril/trace'; require './same'")

    expect(seen).to eq ["(Symbol) -> Integer"]
  end

  it "works in a Ractor" do
    expect(trace("#{start}$VERBOSE = nil; p Ractor.new { same(1) }.take")).to have_attributes(out: "1\n", status: 0)
  end

  it "keeps no object and no class alive" do
    result = trace("#{start}Thread.new { 500.times { same(Class.new(IOError).new) } }.join; 2.times { GC.start }\n" \
                   "p ObjectSpace.each_object(IOError).count < 50, IOError.subclasses.size < 50")

    expect([result.out, seen]).to eq ["true\ntrue\n", ["(IOError) -> Integer"]]
  end

  it "adds to earlier runs until the method changes" do
    trace("#{start}same(1)")
    write("same.rb", "\n#{File.read("#{folder}/same.rb")}")
    trace("#{start}same(:a)")
    expect(seen).to eq ["(Integer | Symbol) -> Integer"]
    write("same.rb", "def same(value) = value.to_s\n")
    trace("#{start}same(1.5)")
    expect(seen).to eq ["(Float) -> String"]
  end

  it "notes the gem of a method" do
    write("gems/tea-1.2.0/lib/tea.rb", "def brew = 1")
    trace("require './gems/tea-1.2.0/lib/tea'; brew")

    expect(ril("contracts", "show").out).to include "lib/tea.rb:1, tea 1.2.0)"
  end

  it "merges shards in any order" do
    { "a.json" => 1, "b.json" => ":a" }.each { |file, value| trace("#{start}same(#{value})", "--output", file) }
    ril("contracts", "merge", "a.json", "b.json", "--output", "all.json")

    expect(seen("all.json")).to eq ["(Integer | Symbol) -> Integer"]
    expect(ril("contracts", "merge", "b.json", "a.json", "b.json").out).to eq File.read("#{folder}/all.json")
  end

  { "" => /is damaged/, '{"format": 1, "kind": "contracts"}' => /is damaged|not a profile/, "[" * 9999 => /is damaged/,
    '{"format": 2}' => /has format 2, from a newer ril/, '{"format": 1}' => /is not a \w+ file/ }.each do |text, reason|
    %w[trace profile].each do |command|
      it "refuses to #{command} over #{text[0, 40].inspect}" do
        path = write("old.json", text)

        expect(ril(command, "-o", "old.json", "--", "echo", "ran")).to have_attributes(out: "", err: reason, status: 2)
        expect(File.read(path)).to eq text
      end
    end
  end

  it "saves aside when the file is damaged during the run" do
    result = trace("#{start}same(1); File.write('.ril-contracts.json', 'x')")

    expect(result).to have_attributes(err: /is damaged.* This run is in/, status: 0)
    expect(seen(File.basename(result.err[/\S+$/]))).to eq ["(Integer) -> Integer"]
  end

  it "leaves the old file whole when it is killed during a write" do
    trace("#{start}same(1)")
    trace("#{start}same(:a); File.prepend(Module.new { def fsync = Process.kill(:KILL, $$) })")

    expect(seen).to eq ["(Integer) -> Integer"]
  end
end
