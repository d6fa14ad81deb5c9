# frozen_string_literal: true

RSpec.describe RIL::CLI do
  it "prints RIL" do
    write("a.rb", "x = a.b\n")

    expect(ril("lower", "a.rb")).to have_attributes(out: "__t1 = a\nx = __t1.b()\n", status: 0)
  end

  it "prints a table of liveness for each scope" do
    write("a.rb", "def twice(a)\n  b = a * 2\n  return b\n  b\nend\n")

    expect(ril("liveness", "a.rb", "--scope", "twice").out).to eq <<~TEXT
      Object#twice
      line  RIL         live-in        live-out
         2  b = a.*(2)  a              b
         3  return b    b
         4  return b    (unreachable)
    TEXT
  end

  it "lists its commands, and the options of each" do
    expect([ril("--help").out, ril("check", "--help").out]).to match [include("liveness"), include("--only")]
  end

  {
    [] => "no command", %w[lift] => 'no command "lift"', %w[lower] => "give one file",
    %w[lower no.rb] => "no.rb: No such", %w[lower a.rb --fast] => "--fast", %w[lower a.rb --ruby x] => "not a version",
    %w[liveness a.rb --scope m] => "no scope m"
  }.each do |arguments, message|
    it "explains what is wrong with `ril #{arguments.join(" ")}`" do
      write("a.rb", "1")

      expect(ril(*arguments)).to have_attributes(out: "", err: start_with("ril: ").and(include(message)), status: 2)
    end
  end
end
