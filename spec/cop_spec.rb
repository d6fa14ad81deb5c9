# frozen_string_literal: true

require "ril/rspec"

RSpec.describe RIL::Cop do
  let(:cop_class) do
    Class.new(described_class) do
      const_set(:MSG, "Do not sleep.")
      const_set(:OPTIONS, { "Name" => "sleep" }.freeze)

      def on_call(node)
        return unless node.name.name == cop_config["Name"]

        add_offense(node) { _1.replace(node.name_location, "rest").wrap(node, "(", ")") }
      end

      def on_scope(scope) = scope.locals.size > 2 && add_offense(scope.node, message: "Too many.", severity: :info)
    end
  end
  let(:cop) { cop_class.new }

  it "reports and corrects nodes" do
    expect_offense(<<~RUBY)
      é; a.sleep 1
         ^^^^^^^^^ Do not sleep.
    RUBY
    expect_correction("é; (a.rest 1)\n")
  end

  it "reports scopes, with a message and a severity" do
    expect(cop.investigate(RIL.parse("def m(a, b, c) = 1")))
      .to match [have_attributes(message: "Too many.", severity: :info)]
  end

  it "takes options" do
    expect(cop_class.new("Name" => "nap", "Severity" => "error").investigate(RIL.parse("sleep\nnap")))
      .to match [have_attributes(line: 2, severity: :error)]
  end

  it "shows where a nil came from" do
    program = RIL.parse(<<~RUBY)
      def m(a = nil)
        b = nil
        c = f&.g
        d = 1 if f
        [-> { a.f }, -> { b.f }, -> { c.f }, -> { d.f }]
      end
    RUBY

    expect(RIL::Cops::NilReceiver.new.investigate(program).map { _1.message[/: (.*)\./, 1] })
      .to eq ["nil is the default on line 1", "nil is assigned on line 2", "`&.` gives nil on line 3",
              "a path has no assignment to it"]
  end

  describe "its expectations" do
    it "fail on other carets, another message or another correction" do
      results = [-> { expect_offense("sleep\n^^^^ Do not sleep.") }, -> { expect_offense("sleep\n^^^^^ Wake.") },
                 -> { expect_no_offenses("sleep") }, -> { expect_correction("sleep") }, -> { expect_no_corrections }]

      expect(results.map { |check| failed?(check) }).to all be true
    end

    def failed?(check)
      check.call
      false
    rescue RSpec::Expectations::ExpectationNotMetError
      true
    end
  end
end
