# frozen_string_literal: true

require_relative "../support/editing"

RSpec.describe "ril lsp" do
  include Editing

  before do
    save("cart.rb", "class Cart\n  def total(rate) = tax * rate\n  '😀'; def tax = 1.5\nend\n")
    save("main.rb", "")
  end

  def labels(...) = at("completion", ...).map { _1[:label] }

  it "completes in a buffer that does not parse" do
    start
    show("cart = Cart.new\ndef f\nend\n")
    edit(range(0, 15, 15), "\nif ['😀', cart&.t")

    expect(at("completion", 1, 17).min_by { _1[:sortText] })
      .to include(label: "tax", kind: 2, detail: "Cart", textEdit: { range: range(1, 16, 17), newText: "tax" })
    edit(range(1, 10, 17), "Float::EPS")
    expect(labels(1, 20)).to eq ["EPSILON"]
    edit(range(1, 0, 20), "car")
    expect(labels(1, 3)).to eq ["cart"]
  end

  it "goes to definitions and references, in UTF-16 and past a broken line" do
    start
    show("cart = Cart.new\r\n'😀'; cart.tax\r\n")
    edit(range(0, 0, 0), "puts(cart.\r\n")

    expect(at("definition", 2, 12)).to eq [{ uri: uri("cart.rb"), range: range(2, 12, 15) }]
    expect(at("references", 2, 12, context: { includeDeclaration: false }))
      .to eq [{ uri: uri("cart.rb"), range: range(1, 20, 23) }, { uri:, range: range(2, 11, 14) }]
  end

  it "hovers, completes and goes to a definition in a library" do
    start
    show("require 'shellwords'\n'a b'.shellsplit\nShellwords.shelle\n")

    expect(at("definition", 1, 8)).to match [include(uri: end_with("/shellwords.rb"))]
    expect(at("hover", 1, 8).to_s).to include "Array"
    expect(labels(2, 17)).to eq ["shellescape"]
  end

  it "keeps its places when a broken line is pasted" do
    start
    show("def aa = 1\ndef bb = 2\ndef c\n  aa\n  bb\nend\n")
    at("hover", 3, 2)
    edit(range(3, 0, 0), %(  puts "abc\n))

    expect([4, 5].map { at("definition", _1, 2).first[:range] }).to eq [range(0, 4, 6), range(1, 4, 6)]
  end

  it "goes on with broken settings, and notices new ones by itself" do
    save(".ril.yml", "foo: [\n")
    start
    show("def f\n  a = Cart\n  1\nend\n")
    expect(client.await { _1[:method] == "window/showMessage" }[:params][:message]).to include ".ril.yml: line"
    expect([at("definition", 1, 6).size, diagnostics.size]).to eq [1, 1]
    save(".ril.yml", "exclude: [main.rb]\n")

    expect(diagnostics).to eq []
  end

  it "gives the call hierarchy" do
    start
    show("Cart.new.total(2)\n")
    item, = at("prepareCallHierarchy", 0, 10)

    expect(item).to include(name: "Cart#total", selectionRange: range(1, 6, 11))
    incoming = client.request("callHierarchy/incomingCalls", item:)
    expect(incoming).to match [{ from: include(name: "main.rb"), fromRanges: [range(0, 9, 14)] }]
    expect(client.request("callHierarchy/outgoingCalls", item: incoming[0][:from]).map { _1[:to] }).to eq [item]
    expect(client.request("callHierarchy/outgoingCalls", item:))
      .to match [{ to: include(name: "Cart#tax"), fromRanges: [range(1, 20, 23)] }]
  end

  it "shows the type, whether it is complete, and the contract" do
    Dir.chdir(File.dirname(save("run.rb", "require './cart'; Cart.new.total(Marshal.load(Marshal.dump(2)))"))) do |here|
      system(environment, RbConfig.ruby, "-rril/trace", "run.rb", chdir: here, exception: true)
    end
    start(textDocument: { hover: { contentFormat: ["markdown"] } })
    show("Cart.new.tax\nCart.new.total(gets)\n")

    expect(at("hover", 0, 10)[:contents][:value]).to start_with "```rbs\nFloat\n```\n\nComplete."
    expect(at("hover", 1, 10)[:contents][:value]).to include("Incomplete", "(Integer) -> Float")
  end

  it "reports offenses while one types, and corrects them" do
    start
    show("def f\n  '😀'; unused = rand\n  1\nend\n")

    expect(diagnostics).to match [include(code: "RIL/DeadStore", severity: 2, range: range(1, 8, 14))]
    action, = client.request("textDocument/codeAction", textDocument: { uri: }, range: range(1, 9, 9), context: {})
    action[:edit][:changes].fetch(uri.to_sym).each { edit(_1[:range], _1[:newText]) }
    expect(diagnostics).to eq []
    edit(range(3, 0, 3), "")
    expect(diagnostics).to match [include(code: "RIL/Syntax", severity: 1)]
  end

  it "runs custom cops, whatever they print, read or raise" do
    save(".ril.yml", "require: [cops.rb]\n")
    save("cops.rb", <<~RUBY)
      puts "loading"
      class Loud < RIL::Cop
        def on_call(node) = STDOUT.puts("x") || system("echo y") && !STDIN.gets && add_offense(node, message: "No.")
      end
      class Broken < RIL::Cop
        def on_call(node) = node.name == :exit ? exit : raise("oops")
      end
    RUBY
    start
    show("sleep\n")

    expect(diagnostics.map { _1[:code] }).to eq ["RIL/Loud"]
    expect(client.await { _1[:method] == "window/showMessage" }[:params][:message]).to include "RIL/Broken failed: oops"
    edit(range(0, 0, 5), "exit")
    expect([diagnostics, labels(0, 4)]).to match [anything, include("exit")]
  end

  it "checks a buffer again when the project changes" do
    save(".ril.yml", "RIL/UndefinedMethod:\n  Enabled: true\n")
    start
    show("Cart.new.empty\n")
    expect(diagnostics.size).to eq 1
    show("class Cart; def empty = 1; end", "cart.rb")

    expect(client.await { _1 in { params: { uri: /main/, diagnostics: _ } } }[:params][:diagnostics]).to eq []
  end

  it "follows files that are created, changed and deleted" do
    start(workspace: { didChangeWatchedFiles: { dynamicRegistration: true } })
    client.await { _1[:method] == "client/registerCapability" }
    show("Jar.new\n")
    lines = [-> { save("a/jar.rb", "class Jar; end") }, -> { save("a/jar.rb", "\nclass Jar; end") },
             -> { FileUtils.rm_r("#{folder}/my café/a") }].map do |change|
      change.call
      client.notify("workspace/didChangeWatchedFiles", changes: [{ uri: uri("a/jar.rb"), type: 2 }])
      at("definition", 0, 0).map { _1[:range][:start][:line] }
    end

    expect(lines).to eq [[0], [1], []]
  end

  it "goes back to the disk when a buffer is closed" do
    start
    show("Cart.new.t")
    show("class Cart; def tip = 1; end", "cart.rb")
    expect(labels(0, 10)).to include "tip"
    client.notify("textDocument/didClose", textDocument: { uri: uri("cart.rb") })

    expect(labels(0, 10) & %w[tip total]).to eq ["total"]
  end

  it "serves a buffer that is no file, without a folder" do
    client.start(nil)
    client.notify("textDocument/didOpen", textDocument: { uri: "untitled:1", text: "a = 1\na", version: 1 })

    expect(client.request("textDocument/definition", textDocument: { uri: "untitled:1" }, position: position(1, 0)))
      .to eq [{ uri: "untitled:1", range: range(0, 0, 1) }]
  end
end
