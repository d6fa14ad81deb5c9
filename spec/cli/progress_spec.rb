# frozen_string_literal: true

require "ril/cli/progress"

RSpec.describe "the progress of solving a project" do
  let(:library) { "#{Programs::STANDARD_LIBRARY}/rdoc" }
  let(:terminal) { StringIO.new.tap { |stream| stream.define_singleton_method(:tty?) { true } } }

  def widths = terminal.string.scan(/\[(=*) *\]/).flatten.map(&:size)

  def command(*arguments, errors:) = RIL::CLI.new(output: StringIO.new, errors:).run(arguments)

  # A clock on which a second passes at each look.
  def hurry_clock
    seconds = 0
    allow_any_instance_of(Internal::Commands::Progress).to receive(:now) { seconds += 1 }
  end

  it "never goes back, through files and estimates that fall" do
    hurry_clock
    Internal::Commands::Progress.show(terminal, 3) do |progress|
      progress.step
      [0.5, 0.2, 0.8, nil, 0.1, nil].each { |share| progress.solving(share) }
      2.times { progress.step }
    end

    expect(widths).to eq [10, 19, 19, 24, 25, 27, 30]
  end

  [%w[graph], %w[rbs], %w[check --only UndefinedMethod]].each do |arguments|
    it "shows on a terminal in ril #{arguments.first}, and leaves no trace" do
      hurry_clock
      command(*arguments, library, errors: terminal)

      expect(terminal.string).to include("] inferring types").and end_with("\r\e[K")
    end
  end

  it "shows nowhere else" do
    hurry_clock
    errors = StringIO.new

    expect([command("rbs", library, errors:), errors.string.lines.grep_v(/not installed/)]).to eq [0, []]
  end

  it "can be interrupted, and the project is solved when it is asked again" do
    project = RIL::Project.new([library])
    solver = Internal::Store.of(project).solver
    solver.observer = ->(share) { Thread.current.raise(Interrupt) if share }

    expect { project.to_rbs }.to raise_error(Interrupt)
    solver.observer = nil
    expect(project.to_rbs).to include "class RDoc::Markup"
  end
end
