# frozen_string_literal: true

require_relative "language_client"

# An editor on the folder of the example, in which a space and an accent need percent-encoding.
module Editing
  def self.included(group) = group.after { @client&.process&.alive? && @client.stop }

  def client = @client ||= LanguageClient.new(folder, env: environment)

  def save(name, text) = write("my café/#{name}", text)

  def uri(name = "main.rb") = "file://#{folder}/my%20caf%C3%A9/#{name}"

  def start(capabilities = {}) = client.start(uri("").chomp("/"), capabilities)

  def show(text, name = "main.rb")
    client.notify("textDocument/didOpen", textDocument: { uri: uri(name), text:, version: 1 })
  end

  def position(line, character) = { line:, character: }

  def range(line, from, to) = { start: position(line, from), end: position(line, to) }

  def edit(range, text)
    client.notify("textDocument/didChange", textDocument: { uri:, version: @version = (@version || 1) + 1 },
                                            contentChanges: [{ range:, text: }])
  end

  def at(method, line, character, **params)
    client.request("textDocument/#{method}", textDocument: { uri: }, position: position(line, character), **params)
  end

  def diagnostics(version = @version || 1)
    published = client.await { _1 in { method: "textDocument/publishDiagnostics", params: { version: ^version } } }
    published[:params][:diagnostics]
  end
end
