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

  def entries(kind = "libraries") = Dir.glob("#{folder}/cache/ril/#{kind}/*")

  shared_examples "an entry" do |kind|
    def entry_in(kind) = entries(kind).first

    it "is written once, and then read" do
      expect([weight, entry_in(kind)]).to match ["Integer", String]
      expect { expect(weight).to eq "Integer" }.not_to(change { entries(kind).to_h { [_1, File.stat(_1).ino] } })
    end

    it "goes by the content of the files" do
      weight
      write("home/gems/oven-1.0/lib/oven/tray.rb", "class Oven::Tray\n  def size = 1\n  def weight = :heavy\nend")

      expect { expect(weight).to eq "Symbol" }.not_to(change { entries(kind) })
    end

    {
      "cut short" => ->(bytes) { bytes[0, bytes.size / 2] }, "empty" => ->(_) { "" }, "foreign" => ->(_) { "{}" * 99 },
      "changed in one byte" => ->(bytes) { bytes.chop + (bytes.getbyte(-1) ^ 1).chr }
    }.each do |name, damage|
      it "is made again when it is #{name}" do
        weight
        whole = File.binread(entry_in(kind))
        File.binwrite(entry_in(kind), damage.call(whole))

        expect([weight, File.binread(entry_in(kind)) == whole]).to eq ["Integer", true]
      end
    end

    it "is done without when it is a pipe or a folder, or its folder is a file" do
      weight
      paths = entries(kind)
      answers = [-> { File.mkfifo(paths.first) }, -> { Dir.mkdir(paths.first) }].map do |obstruct|
        File.unlink(paths.first)
        obstruct.call
        weight
      end
      ENV["XDG_CACHE_HOME"] = write("file", "")

      expect([*answers, weight, entries(kind)]).to eq ["Integer", "Integer", "Integer", paths]
    end
  end

  describe("what a library declares") { include_examples "an entry", "libraries" }

  describe("the bodies of a file") { include_examples "an entry", "bodies" }

  it "has no bodies until a question needs one" do
    project = project_of("Oven.new.tray.weight")

    expect { type_named(project, :weight) }.to change { entries("bodies").any? }.from(false).to(true)
  end

  it "leads to the same definition as the file does" do
    places = Array.new(2) { definitions_named(project_of("Oven.new.tray.weight"), :weight) }

    expect(places).to match [[/\Atray\.rb:\d/], places.first]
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
