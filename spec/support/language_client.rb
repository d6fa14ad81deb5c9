# frozen_string_literal: true

require "json"
require "open3"
require "timeout"

# Drives a real `ril lsp`. It refuses any output that is not a well-formed message.
class LanguageClient
  ROOT = File.expand_path("../..", __dir__)

  attr_reader :process

  def initialize(folder, *options, env: {})
    command = [RbConfig.ruby, "-I#{ROOT}/lib", "#{ROOT}/exe/ril", "lsp", *options]
    @input, @output, @process = Open3.popen2(env, *command, chdir: folder, err: File::NULL)
    @received = []
    @count = 0
  end

  def start(root, capabilities = {}) = request("initialize", rootUri: root, capabilities:).tap { notify("initialized") }

  def write(bytes) = @input.binmode.write(bytes)

  def post(**message)
    body = JSON.generate({ jsonrpc: "2.0", **message })
    write("Content-Length: #{body.bytesize}\r\n\r\n#{body}")
  end

  def notify(method, **params) = post(method:, params:)

  # Gives the id.
  def ask(method, **params) = (@count += 1).tap { post(id: _1, method:, params:) }

  def response(id) = await { _1[:id] == id && !_1.key?(:method) }

  def request(method, **params) = response(ask(method, **params)).then { _1[:error] || _1.fetch(:result) }

  # The first message that passes the test.
  def await(&)
    Timeout.timeout(60) { @received << read until @received.any?(&) }
    @received.delete_at(@received.index(&))
  end

  def discard = @received.clear

  def stop
    @input.close
    @output.read
    @output.close
    process.value.exitstatus
  end

  private

  def read
    header = @output.gets("\r\n\r\n")
    length = header.to_s[/\AContent-Length: (\d+)\r\n\r\n\z/, 1] or raise "the stream has #{header.inspect}"
    JSON.parse(@output.read(length.to_i), symbolize_names: true)
  end
end
