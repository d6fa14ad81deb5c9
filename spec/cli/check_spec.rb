# frozen_string_literal: true

require "json"

RSpec.describe "ril check" do
  before { write("lib/a.rb", "def m\n  größe = 1\n  2\nend\n") }

  it "prints each offense with its line and carets" do
    expect(ril("check")).to have_attributes(status: 1, out: <<~TEXT)
      lib/a.rb:2:3: W: RIL/DeadStore: The value stored in `größe` is never read.
        größe = 1
        ^^^^^

      1 file inspected, 1 offense detected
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
end
