# frozen_string_literal: true

require "ril/checking/directives"

RSpec.describe "RuboCop's directives" do
  def expect_marked_lines(source, cop = RIL::Cops::DeadStore)
    program = RIL.parse(source)
    offenses = cop.new.investigate(program)
    left = Internal::Directives.new(program).reject(offenses)

    expect(left.map(&:line)).to eq lines_marked(source)
    expect(left.size).to be < offenses.size
  end

  {
    "DeadStore" => ["a = 1; 2", "Lint/UselessAssignment"],
    "ShadowedArgument" => ["a = 1; a", "Lint/ShadowedArgument"],
    "UnreachableCode" => ["return a; f", "Lint/UnreachableCode"],
    "RedundantNilCheck" => ["a = []; a&.size", "Lint/RedundantSafeNavigation"],
    "NilReceiver" => ["b = a&.f; b.size", "Lint/SafeNavigationChain"]
  }.each do |name, (body, counterpart)|
    it "silence #{name} through #{counterpart} and its department" do
      expect_marked_lines(<<~RUBY, RIL::Cops.const_get(name))
        def a(a) #{body} end # rubocop:disable #{counterpart}
        def b(a) #{body} end # rubocop:todo Style/For, #{counterpart} -- why
        def c(a) #{body} end # rubocop:disable Lint
        def d(a) #{body} end # rubocop:disable Lint/Void, Style # expect
      RUBY
    end
  end

  it "leave a store that lets go of what a closure holds" do
    write("later.rb", <<~RUBY)
      def later(big)
        rows = big.to_a
        total = rows.size
        report = -> { total }
        rows = nil # rubocop:disable Lint/UselessAssignment
        report
      end
    RUBY

    expect(ril("check")).to have_attributes(status: 0, out: /no offenses/)
  end

  it "switch our cop and its counterpart each on their own" do
    expect_marked_lines(<<~RUBY)
      # rubocop:disable Lint
      a = 1
      # rubocop:enable Lint/UselessAssignment
      b = 1 # expect
      # rubocop:disable RIL/DeadStore, Lint/UselessAssignment
      # rubocop:enable Lint/UselessAssignment
      c = 1
      # rubocop:disable Lint/UselessAssignment
      # rubocop:enable all
      d = 1 # expect
      # rubocop:disable all
      # rubocop:enable RIL/DeadStore
      e = 1 # expect
    RUBY
  end

  it "cover one statement with disable-next" do
    expect_marked_lines(<<~RUBY)
      # rubocop:disable-next Lint/UselessAssignment
      # A method.
      def m
        a = 1
        2
      end
      b = 1 # expect
      # rubocop:todo-next RIL/DeadStore
      c = 1
      # rubocop:disable-next RIL/DeadStore

      d = 1 # expect
    RUBY
  end

  it "end at the pop of their push" do
    expect_marked_lines(<<~RUBY)
      # rubocop:push -Lint/UselessAssignment
      a = 1
      # rubocop:push +Lint/UselessAssignment
      b = 1 # expect
      # rubocop:pop
      c = 1
      # rubocop:disable RIL/DeadStore
      # rubocop:pop
      d = 1 # expect
      # rubocop:pop
    RUBY
  end
end
