# frozen_string_literal: true

require_relative "../spec/support/language_client"
require_relative "timing"

# Types calls into the standard library through `ril lsp`, one character an edit, and asks after each.
module Bench
  # One open file, in which a line is typed again above itself and then deleted.
  class Typist
    CALL = /(?:\w+ = )?[a-z@]\w*\.[a-z]\w+(?:\(.{,20}\))?/
    LINE = /\A +(?:#{CALL}|<%= (?:\w+ )?#{CALL} %>)$/

    def self.lines_in(path)
      File.binread(path).lines.each_with_index.select { |text, _| text.match?(LINE) && text.ascii_only? }
    end

    def initialize(client, path)
      @client = client
      @document = { uri: "file://#{path}" }
      client.notify("textDocument/didOpen", textDocument: { **@document, text: File.read(path).scrub, version: 0 })
    end

    # The seconds from each edit to the answer that follows it.
    def retype(text, line)
      indent = text[/\A */]
      edit(line, 0, line, "#{indent}\n")
      times = (indent.size...text.chomp.size).map do |column|
        question = column.even? || text[column] == "." ? "completion" : "definition"
        Bench.seconds(runs: 1, collect: false) do
          edit(line, column, line, text[column])
          ask(question, line, column + 1)
        end
      end
      times.tap { edit(line, 0, line + 1, "") }
    end

    # The seconds that an answer takes which is asked for some time after an edit.
    def ask_after_pause(text, line, pause)
      edit(line, 0, line, text)
      sleep pause
      Bench.seconds(runs: 1, collect: false) { ask_about(text, line) }.tap { edit(line, 0, line + 1, "") }
    end

    # Goes to the method that the line calls.
    def ask_about(text, line) = ask("definition", line, text.index(".") + 1)

    def close = @client.notify("textDocument/didClose", textDocument: @document).tap { @client.discard }

    private

    def edit(line, character, last, text)
      change = { range: { start: { line:, character: }, end: { line: last, character: } }, text: }
      @client.notify("textDocument/didChange", textDocument: { **@document, version: 1 }, contentChanges: [change])
    end

    def ask(question, line, character)
      result = @client.request("textDocument/#{question}", textDocument: @document, position: { line:, character: })
      result.is_a?(Array) or raise "#{question} gave #{result.inspect}"
    end
  end

  def self.typing(edits = 5000)
    puts "Typing in a project of #{STANDARD_LIBRARY.size} files"
    client = LanguageClient.new(ROOT).tap { _1.start("file://#{RbConfig::CONFIG["rubylibdir"]}") }
    client.request("none")
    type_in(client, STANDARD_LIBRARY, edits).tap { client.stop }
  end

  # Gives whether the targets are met.
  def self.type_in(client, paths, edits)
    times, sizes = replay(client, paths, edits)
    [prompt?(times), flat?(sizes)].all?
  end

  def self.prompt?(times)
    distribution("answers", times)
    verdict("95% within 50 ms", percentile(times, 0.95) <= 0.05)
  end

  # The cache fills first.
  def self.flat?(sizes)
    fifth, half, last = sizes.values_at(sizes.size / 5, sizes.size / 2, -1).map { _1 / 1024 }
    puts "  #{fifth} MB after a fifth of the edits, #{half} MB after half, and #{last} MB after all"
    verdict("a tenth more memory in the second half", last <= 1.1 * half)
  end

  def self.replay(client, paths, edits)
    random = Random.new(1)
    paths.shuffle(random:).cycle.with_object([[], []]) do |path, (times, sizes)|
      return [times, sizes] if times.size >= edits

      line = Typist.lines_in(path).sample(random:) or next
      Typist.new(client, path).tap { times.concat(_1.retype(*line)) }.close
      sizes << resident_kilobytes(client.process.pid)
    end
  end
end
