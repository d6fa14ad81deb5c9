# frozen_string_literal: true

require_relative "../support/editing"

RSpec.describe "the buffers of ril lsp" do
  include Editing

  before do
    save("cart.rb", "class Cart\n  def total = 1\nend\n")
    start
  end

  def open_buffer(uri, text) = client.notify("textDocument/didOpen", textDocument: { uri:, text:, version: 9 })

  # The text goes into the JSON as it is, since a generator refuses half of a pair.
  def raw_edit(range, json_text)
    @version = 2
    params = { textDocument: { uri:, version: @version }, contentChanges: [{ range:, text: "@" }] }
    body = JSON.generate(jsonrpc: "2.0", method: "textDocument/didChange", params:).b.sub("@") { json_text.b }
    client.write("Content-Length: #{body.bytesize}\r\n\r\n".b + body)
  end

  it "leave other versions of a file out of the project, but not a new buffer" do
    [%(#{uri("cart.rb").sub("file://", "git:")}?%7B%22ref%22%7D), uri(".git//0/cart.rb").sub("file", "fugitive"),
     "untitled:Untitled-1"].each { |other| open_buffer(other, "Cart.new.total\n") }
    show("Cart.new.total")

    expect(at("references", 0, 10, context: { includeDeclaration: false }).map { _1[:uri] })
      .to contain_exactly(uri, "untitled:Untitled-1")
  end

  { '\ud83d' => 1, '\uDE00' => 1, '\ud83d\u0041' => 2, '\ud83d\ud83d\ude00' => 3, '\\\\ud83d' => 6,
    "\xED\xA0\xBD" => 1 }.each do |json_text, units|
    it "take an edit that holds #{json_text.inspect}" do
      show("p ''; unused = 1")
      raw_edit(range(0, 3, 3), json_text)

      expect(diagnostics.map { |found| found[:range] }).to eq [range(0, 6 + units, 12 + units)]
    end
  end

  it "take an edit of one half of a pair" do
    show("p '😀'; unused = 1")
    raw_edit(range(0, 4, 5), '\ude01')

    expect(diagnostics.map { |found| found[:range] }).to eq [range(0, 8, 14)]
  end

  it "have no offense in an ERB template" do
    show("class <%= name %>\nend\n")

    expect([diagnostics, at("hover", 0, 0), at("completion", 0, 3)]).to eq [[], nil, nil]
    edit(range(0, 6, 17), "lower")
    expect(diagnostics).to match [include(code: "RIL/Syntax")]
  end

  it "heed a directive for RuboCop's matching cop" do
    show("a = 1 # rubocop:disable Lint/UselessAssignment\nb = 1\n")

    expect(diagnostics.map { |found| found[:range] }).to eq [range(1, 0, 1)]
  end
end
