# frozen_string_literal: true

require_relative "../support/oven_gem"

RSpec.describe "the cache of libraries" do
  include_context "with the oven gem"

  before do
    ENV["XDG_CACHE_HOME"] = "#{folder}/cache"
    8.times { |number| write("home/gems/oven-1.0/lib/oven/part#{number}.rb", "class Oven::Part#{number}; end") }
    lock("oven (1.0)")
  end

  def weight = type_named(project_of("Oven.new.tray.weight"), :weight)

  def entries = Dir.glob("#{folder}/cache/ril/libraries/*")

  def entry = entries.first

  it "is written once, and then read" do
    expect([weight, entries.size]).to eq ["Integer", 1]
    expect { expect(weight).to eq "Integer" }.not_to(change { File.stat(entry).ino })
  end

  it "goes by the content of the files" do
    weight
    write("home/gems/oven-1.0/lib/oven/tray.rb", "class Oven::Tray\n  def size = 1\n  def weight = :heavy\nend")

    expect([weight, entries.size]).to eq ["Symbol", 1]
  end

  {
    "cut short" => ->(bytes) { bytes[0, bytes.size / 2] }, "empty" => ->(_) { "" }, "foreign" => ->(_) { "{}" * 99 },
    "changed in one name" => ->(bytes) { bytes.sub("Tray", "Trey") }
  }.each do |name, damage|
    it "is made again when it is #{name}" do
      weight
      whole = File.binread(entry)
      File.binwrite(entry, damage.call(whole))

      expect([weight, File.binread(entry) == whole]).to eq ["Integer", true]
    end
  end

  it "is done without when an entry is a pipe or a folder, or its folder is a file" do
    weight
    path = entry
    answers = [-> { File.mkfifo(path) }, -> { Dir.mkdir(path) }].map do |obstruct|
      File.unlink(path)
      obstruct.call
      weight
    end
    ENV["XDG_CACHE_HOME"] = write("file", "")

    expect([*answers, weight, entries.size]).to eq ["Integer", "Integer", "Integer", 1]
  end

  it "takes several writers at once" do
    write("project/main.rb", "Oven.new.tray.weight")
    projects = Array.new(4) { Thread.new { RIL::Project.new(["#{folder}/project"]) } }.map(&:value)

    expect([projects.map { type_named(_1, :weight) }.uniq, entries.size]).to eq [["Integer"], 1]
  end

  it "is not touched by the flow cops, which read no library" do
    write("project/main.rb", "Oven.new.tray.weight\n")

    expect([ril("check", "project").status, entries]).to eq [0, []]
    expect([ril("check", "project", "--deep").status, entries.size]).to eq [0, 1]
  end
end
