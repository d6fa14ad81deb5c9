# frozen_string_literal: true

RSpec.describe "ril check --parallel" do
  let(:sources) do
    {
      "app/a.rb" => "class Shelf\n  def put(book) = book\nend\nsleep 3\nShelf.new.take\n",
      "app/b.rb" => "def stale\n  unused = 1\n  2\nend\nsleep 1 # ril:disable Shorter\n",
      "app/broken.rb" => "def (\n",
      "app/c.rb" => "# encoding: ISO-8859-1\nputs '\xE9'.upcase; sleep 2\n",
      "app/clean.rb" => "puts 1\n",
      "app/é.html.erb" => "<p><% sleep 2 %></p>\n"
    }
  end
  let(:shorter) { <<~RUBY }
    class Shorter < RIL::Cop
      def on_call(node)
        return unless node in { name: :sleep, arguments: [RIL::Literal(value: 1..) => time] }

        add_offense(node, message: "Too long.") { _1.replace(time, time.value - 1) }
      end
    end
  RUBY

  before { write_sources }

  def write_sources = sources.each { |path, source| write(path, source) }

  def check(*arguments) = ril("check", "app", "-r", "./cops.rb", *arguments)

  # All that a run leaves behind.
  def outcome(*arguments)
    write_sources
    [check(*arguments), sources.keys.map { |path| File.binread("#{folder}/#{path}") }]
  end

  # Gives the run, which must be as it is without workers.
  def same_run(cops, *arguments)
    write("cops.rb", cops)
    parallel = outcome("--parallel", *arguments)
    expect(parallel).to eq outcome(*arguments)
    parallel.first
  end

  %w[text json sarif github].each do |format|
    it "gives the same report as #{format}" do
      expect(same_run(shorter, "-f", format).out).to include("Too long.", "RIL/DeadStore", "RIL/Syntax")
    end
  end

  it "makes the same corrections, in all their rounds" do
    same_run(shorter, "-a")

    expect(File.read("#{folder}/app/a.rb")).to include("sleep 0")
  end

  it "gives the same with --deep, also when it corrects" do
    expect([same_run(shorter, "--deep").out, same_run(shorter, "--deep", "-a").out])
      .to all include("RIL/UndefinedMethod", "Too long.")
  end

  it "writes the same baseline, and hides what it holds", :aggregate_failures do
    write("cops.rb", shorter)
    check("--write-baseline", "--baseline", "serial.json")
    check("--write-baseline", "--parallel")

    expect(File.read("#{folder}/.ril-baseline.json")).to eq File.read("#{folder}/serial.json")
    expect(same_run(shorter).status).to eq 0
  end

  it "gives the project to a cop that asks late, even if it rescues everything" do
    expect(same_run(<<~RUBY).out).to include("Calls String#upcase.")
      class Asks < RIL::Cop
        def on_call(node)
          add_offense(node, message: "Calls \#{project.callees(node).first.name}.") if node.name == :upcase
        rescue StandardError
          add_offense(node, message: "No project.")
        end
      end
    RUBY
  end

  it "lets a cop with an on_project count across files" do
    expect(same_run(shorter + <<~RUBY).out).to include("4 sleeps.")
      class Counts < RIL::Cop
        SLEEPS = []
        def on_call(node) = node.name == :sleep && SLEEPS << node.location
        def on_project(_project) = add_offense(SLEEPS.first, message: "\#{SLEEPS.size} sleeps.")
      end
    RUBY
  end

  it "reports the failures of cops in order, and warns once" do
    expect(same_run(<<~RUBY)).to have_attributes(err: match(/on_send.*a\.rb: RIL.Fails failed.*c\.rb/m), status: 2)
      class Fails < RIL::Cop
        def on_program(_program) = raise("no")
        def on_send(node) = node
      end
    RUBY
  end

  it "keeps the path of an offense" do
    expect(same_run(<<~RUBY, "-f", "sarif").out).to include("codeFlows")
      class Traces < RIL::Cop
        def on_def(node) = add_offense(node, message: "Here.", path: [node, *node.body])
      end
    RUBY
  end

  it "keeps what a cop prints, and runs at_exit once" do
    expect(same_run(<<~RUBY).out.scan(/^seen|^bye/)).to eq %w[seen bye]
      at_exit { puts "bye" }
      class Prints < RIL::Cop
        def on_program(program) = program.path.end_with?("a.rb") && puts("seen")
      end
    RUBY
  end

  it "reports an offense that cannot be sent between processes" do
    expect(same_run(<<~RUBY).out).to include("Odd.")
      class Odd < RIL::Cop
        def on_def(node) = add_offense(node, message: "Odd.")
        def investigate(...) = super.each { |offense| def offense.odd? = true }
      end
    RUBY
  end

  it "applies a profile, and warns once of a file that has changed since" do
    write("app/run.rb", "def go(name) = send(name, 0.001)\ngo(:sleep)\nrequire_relative 'clean'\n")
    write("app/clean.rb", "send(%i[puts].first)\n")
    ril("profile", "--", RbConfig.ruby, "app/run.rb")
    run = same_run(<<~RUBY, "--profile", ".ril-profile.json")
      class Sleeps < RIL::Cop
        def on_call(node) = node.name == :sleep && add_offense(node, message: "Sleeps.")
      end
    RUBY

    expect(run).to have_attributes(out: include("run.rb:1"), err: match(/\A.*clean.rb has changed.*\n\z/))
  end

  { "Process.kill(:KILL, Process.pid)" => "was killed by SIGKILL", "exit(3)" => "exited with status 3" }
    .each do |ending, how|
    it "names each file whose worker #{how}, and checks the others" do
      write("cops.rb", "class Dies < RIL::Cop\n  def on_call(node) = node.name == :upcase && #{ending}\nend\n")
      dying = %w[c d e f].each { |name| write("app/#{name}.rb", "'#{name}'.upcase") }
      err = dying.map { |name| "ril: app/#{name}.rb: the worker that was checking it #{how}\n" }.join

      expect(check("--parallel")).to have_attributes(out: include("RIL/DeadStore"), err:, status: 2)
    end
  end

  it "shows the exception that ends a worker" do
    write("cops.rb", "class Dies < RIL::Cop\n  def on_class_def(_node) = raise(NoMemoryError, 'full')\nend\n")

    expect(check("--parallel").err).to include("full (NoMemoryError)", "app/a.rb: the worker", "exited with status 1")
  end

  it "is off unless the option or the settings ask for it" do
    write("cops.rb", <<~RUBY)
      PARENT = Process.pid
      class Where < RIL::Cop
        def on_def(node) = Process.pid == PARENT || add_offense(node, message: "In a worker.")
      end
    RUBY
    runs = [check, check("-P"), check("-P", "--deep")]
    write(".ril.yml", "parallel: true\n")
    runs.push(check, check("--no-parallel"))

    expect(runs.map { _1.out.include?("In a worker.") }).to eq [false, true, true, true, false]
  end
end
