# frozen_string_literal: true

require_relative "../support/editing"
require "ril/language_server"

RSpec.describe "the protocol of ril lsp" do
  include Editing

  before { save("main.rb", "") }

  def error_for(bytes)
    client.write(bytes)
    client.await { _1.key?(:error) }.then { [_1[:id], _1[:error][:code]] }
  end

  def framed(body) = "Content-Length: #{body.bytesize}\r\n\r\n#{body}"

  it "keeps to the life cycle" do
    expect(at("hover", 0, 0)).to include(code: -32_002)
    expect(start[:capabilities]).to include(textDocumentSync: include(change: 2))
    expect([start[:code], client.request("shutdown"), at("hover", 0, 0)[:code]]).to eq [-32_600, nil, -32_600]
    client.notify("exit")
    expect(client.process.value.exitstatus).to eq 0
  end

  it "ends with 1 when its input ends before a shutdown" do
    start

    expect(client.stop).to eq 1
  end

  it "answers each malformed message, and goes on" do
    start
    show("a = 1")
    errors = ["{", "\xFF", "[" * 500, "[]", "null", '{"id": 7}', '{"id": "x", "method": "none"}',
              '{"id": 8, "method": "textDocument/hover"}'].map { error_for(framed(_1)) }
    client.write("garbage\r\n\r\nContent-Length: many\r\n\r\nmore")
    client.notify("textDocument/didChange")
    edit(1, "")

    expect(errors).to eq ([[nil, -32_700]] * 3) + ([[nil, -32_600]] * 2) + [[7, -32_600], ["x", -32_601], [8, -32_602]]
    expect([at("hover", -1, 0)[:code], at("hover", 0, 0)[:contents][:value]]).to eq [-32_602, "Integer\n\nComplete."]
  end

  it "cancels a request that runs and one that waits, and is not held up by a cop that hangs" do
    save(".ril.yml", "require: [cop.rb]\n")
    save("cop.rb", "class Slow < RIL::Cop; def on_program(_) = File.write('started', '') && sleep; end")
    start
    show("a = 1")
    ids = Array.new(2) { client.ask("textDocument/codeAction", textDocument: { uri: }, range: range(0, 0, 0)) }
    Timeout.timeout(30) { sleep 0.01 until File.exist?("#{folder}/my café/started") }
    ids.reverse_each { client.notify("$/cancelRequest", id: _1) }

    expect(ids.map { client.response(_1).dig(:error, :code) }).to eq [-32_800] * 2
    sleep 0.2
    expect(at("definition", 0, 0).size).to eq 1
  end

  it "shows progress while it indexes" do
    start(window: { workDoneProgress: true })
    creation = client.await { _1[:method] == "window/workDoneProgress/create" }
    client.post(id: creation[:id], result: nil)
    reports = Array.new(3) { client.await { _1[:method] == "$/progress" }[:params] }

    expect(reports.map { [_1[:token], _1[:value][:kind]] })
      .to eq [creation[:params][:token]].product(%w[begin report end])
  end

  it "applies random edits as an editor does" do
    random = Random.new(1)
    units = []
    document = Internal::LanguageServer::Document.new("", "", "")
    place = lambda do |index|
      lines = "#{units.first(index).join}.".split(/\r\n|\r|\n/)
      position(lines.size - 1, (lines.last.encode("UTF-16LE").bytesize / 2) - 1)
    end
    500.times do
      from, to = Array.new(2) { random.rand(0..units.size) }.sort
      added = Array.new(random.rand(6)) { ["a", "é", "😀", "\n", "\r\n", "\r."].sample(random:) }
      document.change([{ range: { start: place[from], end: place[to] }, text: added.join }], 1)
      units[from...to] = added

      expect(document.source).to eq units.join.gsub("\r.", "\n.")
    end
  end
end
