# frozen_string_literal: true

require_relative "../support/flow_generator"

RSpec.describe "taint in generated programs" do
  let(:count) { Integer(ENV.fetch("COUNT", 300)) }
  let(:programs) { (1..count).to_h { |seed| [seed, FlowGenerator.new(seed).program] } }
  let(:flowing) { programs.select { |seed, program| FlowGenerator.flows?(program, seed) } }

  def missed_by(taint, programs)
    project = RIL::Project.new([], gems: false)
    programs.reject do |_, program|
      project.update("flow.rb", program)
      taint.flows(project).any?
    end
  end

  it "misses no flow that happens in a run" do
    missed = missed_by(RIL::Taint.new(sources: :source, sinks: :sink), flowing)
    shortest = missed.min_by(5) { |_, program| program.size }

    expect(shortest.map { |seed, program| "# seed #{seed}\n#{program}" }.join("\n")).to eq ""
    expect(flowing.size).to be > count * 0.7
  end

  it "would tell if flows were lost" do
    lossy = RIL::Taint.new(sources: :source, sinks: :sink, sanitizers: %i[first last])

    expect(missed_by(lossy, flowing.first(20).to_h)).not_to be_empty
  end
end
