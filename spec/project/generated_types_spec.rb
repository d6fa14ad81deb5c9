# frozen_string_literal: true

require_relative "../support/type_check"

RSpec.describe "types in programs that pass collections around" do
  # A project that gives one answer to every question.
  def project_answering(classes, complete:)
    type = RIL::Type.new(classes, complete, false, classes.join(" | "))
    project = RIL::Project.new([], max_seconds: nil)
    allow(project).to receive_messages(type_at: type, type_of: type)
    project
  end

  it "has every class of a run in each complete type" do
    result = TypeCheck.check(100)

    expect(result.faults.values.join("\n")).to eq("")
    expect(result).to be_conclusive
  end

  it "reports a complete type that lacks a class, in a shrunk program" do
    result = TypeCheck.check(1, project: project_answering(%w[Array Hash Set], complete: true))
    fault = result.faults.values.first

    expect(fault.to_s).to match(/\Aseed 1 .*: \w+ is \S+, but type_at gives Array \| Hash \| Set/)
    expect(fault.run.program.without_observations.lines.size).to eq(3)
  end

  it "proves nothing when no type is complete" do
    result = TypeCheck.check(5, project: project_answering([], complete: false))

    expect(result.faults).to be_empty
    expect(result).not_to be_conclusive
  end
end
