# frozen_string_literal: true

require "json"
require "pty"

RSpec.describe "ril check" do
  before { write("lib/a.rb", "def m\n  größe = 1\n  2\nend\n") }

  it "prints each offense with its line and carets" do
    expect(ril("check")).to have_attributes(status: 1, out: <<~TEXT)
      lib/a.rb:2:3: W: [Correctable] RIL/DeadStore: The value stored in `größe` is never read.
        größe = 1
        ^^^^^

      1 file inspected, 1 offense detected, 1 correctable with -a
    TEXT
  end

  it "exits with 0 when the chosen cops find nothing" do
    expect(ril("check", "--only", "RIL/UnreachableCode")).to have_attributes(status: 0, out: /no offenses/)
  end

  it "prints JSON in RuboCop's shape" do
    ours = JSON.parse(ril("check", "--format", "json").out)
    theirs = JSON.parse(ruby("-S", "rubocop", *%w[--cache false --only Lint/UselessAssignment --format json]).out)
    offenses = [ours, theirs].map { _1.dig("files", 0, "offenses", 0) }

    expect([ours["summary"], offenses[0].keys,
            offenses[0]["location"]]).to eq [theirs["summary"], offenses[1].keys, offenses[1]["location"]]
  end

  it "reports a file that does not parse as one offense" do
    write("lib/b.rb", "def m(\n)) end")

    expect(ril("check")).to have_attributes(status: 1, out: include("lib/b.rb:2:2: F: RIL/Syntax:", "2 offenses"))
  end

  it "goes on after a file that it cannot read, and exits with 2" do
    expect(ril("check", "no.rb", "lib")).to have_attributes(status: 2, err: /no.rb: No such/, out: /1 offense/)
  end

  it "goes on after an error in a cop, and names the cop and the file" do
    write("cop.rb", "class Broken < RIL::Cop\n  def on_def(_node) = raise('oops')\nend")

    expect(ril("check", "-r", "cop.rb", "lib"))
      .to have_attributes(status: 2, err: %r{lib/a.rb: RIL/Broken failed: oops .*cop.rb:2}, out: /1 offense/)
  end

  it "prints each line of a cop's error" do
    write("cop.rb", 'class Broken < RIL::Cop; def on_def(_node) = raise("one\n::error::two\e") end')

    expect(ril("check", "-r", "cop.rb", "lib").err).to match(/\Aril: .* failed: one \(.*\)\nril: ::error::two\?\n\z/)
  end

  it "says that a cop has no message, and where" do
    write("cop.rb", "class Mute < RIL::Cop\n  def on_def(node) = add_offense(node)\nend")

    expect(ril("check", "-r", "cop.rb", "lib")).to have_attributes(status: 2, err: /no message: define MSG.*cop.rb:2/)
  end

  it "describes each rule in SARIF" do
    write("lib/b.rb", "def")
    write("cop.rb", <<~RUBY)
      # frozen_string_literal: true
      class Bare < RIL::Cop; def on_def(node) = add_offense(node, message: "m") end
      class Brief < Bare; MSG = "No methods."; end
      # Finds methods. #{"Very long. " * 200}
      class Told < Bare; end
    RUBY
    rules = JSON.parse(ril("check", "-r", "cop.rb", "-f", "sarif", "lib").out).dig("runs", 0, "tool", "driver", "rules")

    expect(rules.map { _1.dig("shortDescription", "text") })
      .to match ["Reports what the cop RIL/Bare finds.", "No methods.", /\AReports a value .* reads\.\z/,
                 "Reports a file that is not valid Ruby.", "Finds methods."]
    expect(rules.map { _1.dig("fullDescription", "text").size }).to all be_between(1, 1000)
    expect(rules[2]["help"]).to match("text" => /# offense/, "markdown" => /\n\n {4}def /)
  end

  it "fails only from the given level" do
    expect(%w[warning E].map { ril("check", "--fail-level", _1).status }).to eq [1, 0]
  end

  describe "with text that could break a format" do
    before do
      write("cop.rb", 'class Odd < RIL::Cop; def on_call(node) = add_offense(node, message: "5%\n::error::\e\"") end')
      write("a b,c#.rb", "é; f")
    end

    def odd(format) = ril("check", "-r", "cop.rb", "-f", format, "a b,c#.rb").out

    it "escapes GitHub annotations" do
      expect(odd("github").lines.last)
        .to eq %(::warning file=a b%2Cc#.rb,line=1,col=4,title=RIL/Odd::RIL/Odd: 5%25%0A::error::\e"\n)
    end

    it "writes SARIF" do
      sarif = JSON.parse(odd("sarif"))
      region = { "startLine" => 1, "startColumn" => 4, "endLine" => 1, "endColumn" => 5 }
      place = { "artifactLocation" => { "uri" => "a%20b%2Cc%23.rb" }, "region" => region }

      expect(sarif).to include("version" => "2.1.0")
      expect(sarif.dig("runs", 0, "results", 1)).to include(
        "ruleId" => "RIL/Odd", "level" => "warning", "message" => { "text" => %(5%\n::error::\e") },
        "locations" => [{ "physicalLocation" => place }]
      )
    end

    it "prints no control character as text" do
      expect(odd("text")).to include(%(RIL/Odd: 5%?::error::?"\n))
    end
  end

  describe "on a terminal" do
    def on_terminal(*arguments, env: {})
      command = [RbConfig.ruby, "-I#{Processes::LIBRARY}", "#{Programs::ROOT}/exe/ril", "check", *arguments]
      reader, _writer, child = PTY.spawn({ "NO_COLOR" => nil, "RUBYOPT" => nil, **env }, *command, chdir: folder)
      text = +""
      loop { text << reader.readpartial(4096) }
    rescue Errno::EIO, EOFError
      Process.wait(child)
      text
    end

    it "has colour, unless NO_COLOR is set" do
      expect([{}, { "NO_COLOR" => "1" }].map { on_terminal(env: _1).include?("\e[35mW") }).to eq [true, false]
    end

    it "shows progress on a long run" do
      write("slow.rb", "class Slow < RIL::Cop; def on_program(_) = sleep(0.8) end")

      expect(on_terminal("-r", "slow.rb", "lib")).to include("] 1/1 files\r\e[K")
    end
  end
end
