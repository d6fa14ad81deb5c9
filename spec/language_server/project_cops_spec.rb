# frozen_string_literal: true

require_relative "../support/editing"

RSpec.describe "ril lsp with a cop of the whole project that is still at work" do
  include Editing

  before do
    save(".ril.yml", "require: ../slow.rb\n")
    write("slow.rb", <<~RUBY)
      class Slow < RIL::Cop
        def on_project(project)
          File.write("#{folder}/begun", "")
          nil until File.exist?("#{folder}/go")
          project.programs.each { |program| add_offense(program.root, message: "Done.") }
        end
      end
    RUBY
    start
    show("unused = 1\ndef sip = 1\nsip\n")
    Timeout.timeout(60) { sleep 0.01 until File.exist?("#{folder}/begun") }
  end

  def codes = diagnostics.map { |diagnostic| diagnostic[:code] }

  it "answers questions" do
    expect(at("definition", 2, 0)).to eq [{ uri:, range: range(1, 4, 7) }]
  end

  it "offers the corrections of the other cops" do
    edit(range(3, 0, 0), "sip\n")
    actions = client.request("textDocument/codeAction", textDocument: { uri: }, range: range(0, 0, 0), context: {})

    expect(actions).to match [include(title: "Correct RIL/DeadStore")]
  end

  it "shows the offenses of the other cops, and adds its own when it is done" do
    expect(codes).to eq %w[RIL/DeadStore]
    write("go", "")
    expect(codes).to contain_exactly("RIL/DeadStore", "RIL/Slow")
  end
end
