# frozen_string_literal: true

RSpec.describe "ril under strain" do
  def script(source) = ruby("-W0", "-rril", write("script.rb", source))

  def quiet(output) = have_attributes(out: output, err: "", status: 0)

  before { write("lib/a.rb", "def same(a)\n  b = a\n  a\nend\nc = same(1)\n") }

  it "works under GC.stress and after compaction" do
    ruby("-rril/trace", "-e", "require './lib/a'; GC.stress = true; 3.times { same(Class.new(String).new) }")
    result = script(<<~RUBY)
      [RIL::Project, RIL::Contracts, RIL::Cops, RIL::NilGuard].each(&:name)
      project = RIL::Project.new(["lib"])
      contracts = RIL::Contracts.load(".ril-contracts.json")
      program = RIL.parse_file("lib/a.rb")
      GC.verify_compaction_references(toward: :empty)
      GC.stress = true
      found = [project.type_at("lib/a.rb", 5, 0).classes, project.callers_at("lib/a.rb", 1, 4).map(&:line),
               RIL::Cops::DeadStore.new.investigate(program).map(&:line), contracts["Object#same"].returns(["String"])]
      GC.stress = false
      p found
    RUBY

    expect(result).to quiet %([["Integer"], [5], [2, 5], ["String"]]\n)
  end

  it "has nodes, scopes and facts that outlive their program" do
    result = script(<<~RUBY)
      node, facts = Thread.new { RIL.parse_file("lib/a.rb").scopes.last.then { [_1.statements.first, _1.liveness] } }.value
      50.times { RIL.parse("x = 1\\n" * 500) && GC.start(full_mark: _1.zero?) }
      GC.compact
      p [node.source, node.scope.name, facts.before(node).to_a]
    RUBY

    expect(result).to quiet %(["b = a", "Object#same", [:a]]\n)
  end

  it "works in a child that is forked after parallel work" do
    result = script(<<~RUBY)
      project = RIL::Project.new(["lib"])
      project.type_at("lib/a.rb", 5, 0)
      Process.wait(fork do
        project.update("lib/b.rb", "same(:b)")
        p [project.type_at("lib/a.rb", 1, 9).classes, RIL.parse_files(["lib/a.rb"] * 200).size]
      end)
    RUBY

    expect(result).to quiet %([["Integer", "Symbol"], 200]\n)
  end

  { "checking" => "RIL.parse_files(Dir[library] * 500) { nil }", "loading" => "loop { RIL::Project.new(Dir[library]) }",
    "inference" => "project.to_rbs" }.each do |work, code|
    it "stops #{work} on Ctrl-C, and works afterwards" do
      result = script(<<~RUBY)
        library = "#{Programs::STANDARD_LIBRARY}/{rdoc,irb}/**/*.rb"
        project = RIL::Project.new(["lib", *Dir[library]], max_goals: 10**9, max_seconds: nil)
        Thread.new { sleep(0.2) && Process.kill(:INT, $$) }
        begin
          #{code}
        rescue Interrupt
          p project.definitions_at("lib/a.rb", 5, 4).map(&:line)
        end
      RUBY

      expect(result).to quiet "[1]\n"
    end
  end

  it "ends with 130 and no backtrace on Ctrl-C" do
    write("cop.rb", "class Stop < RIL::Cop; def on_program(_) = Process.kill(:INT, $$) && sleep; end")

    expect(ril("check", "lib", "-r", "cop.rb")).to have_attributes(err: "", status: 130)
  end

  it "names a link that leads to itself, and does not follow one to a folder" do
    File.symlink("loop.rb", "#{folder}/lib/loop.rb")
    File.symlink("..", "#{folder}/lib/up")

    expect(ril("check", "lib").out).to include "1 file inspected"
    %w[check lower rbs].each do |command|
      expect(ril(command, "lib/loop.rb"))
        .to have_attributes(err: "ril: lib/loop.rb: Too many levels of symbolic links\n", status: 2)
    end
  end

  it "names a file and a folder that it may not read" do
    File.chmod(0o755, folder)
    File.chmod(0, write("lib/secret.rb", ""), File.dirname(write("lib/closed/b.rb", "")))
    result = script(<<~RUBY)
      [%w[check lib/a.rb], %w[rbs lib/a.rb]].each { RIL::CLI.new(output: File.open(File::NULL, "w")).run(_1) }
      Process.uid = Process.euid = 65_534 if Process.euid.zero?
      p(%w[check rbs].map { RIL::CLI.new(output: File.open(File::NULL, "w")).run([_1, "lib"]) })
    RUBY
    File.chmod(0o755, "#{folder}/lib/closed")

    expect(result.out).to eq "[2, 2]\n"
    expect(result.err.lines.sort.uniq)
      .to eq ["ril: lib/closed: Permission denied\n", "ril: lib/secret.rb: Permission denied\n"]
  end

  %w[check lower rbs].each do |command|
    def writing_to(output, command)
      errors = "#{folder}/errors"
      system(environment, RbConfig.ruby, "#{Programs::ROOT}/exe/ril", command, "#{folder}/lib/a.rb",
             out: output, err: errors)
      [File.read(errors), Process.last_status.exitstatus]
    end

    it "ends `ril #{command}` quietly on a closed pipe, and plainly on a full disk" do
      closed = IO.pipe { |reader, writer| reader.close || writing_to(writer, command) }

      expect(closed).to eq ["", 141]
      expect(writing_to("/dev/full", command)).to eq ["ril: the output cannot be written: No space left on device\n", 2]
    end
  end

  it "keeps a file whole when the disk fills during a correction" do
    before = File.read("#{folder}/lib/a.rb")
    result = script("trap(:XFSZ, 'IGNORE'); Process.setrlimit(:FSIZE, 4); exit RIL::CLI.new.run(%w[check -a lib])")

    expect(result).to have_attributes(err: "ril: lib/a.rb: it cannot be written: File too large\n", status: 2)
    expect([File.read("#{folder}/lib/a.rb"), Dir.children("#{folder}/lib")]).to eq [before, ["a.rb"]]
  end
end
