# frozen_string_literal: true

module RIL
  module Internal
    class LanguageServer
      # One request about a place, asked of the project and answered in the protocol's terms.
      class Questions
        COMPLETION_KINDS = { "method" => 2, "variable" => 6, "class" => 7, "module" => 9, "constant" => 21 }.freeze
        # For a client that knows only the first kinds.
        VALUE_KIND = 12
        SYMBOL_KINDS = { file: 1, class: 5, method: 6 }.freeze

        # While +typing+, the buffer comes with the question, and need not be parsed first.
        def initialize(workspace, params, client, typing:)
          @params = params
          @markdown = (client in { textDocument: { hover: { contentFormat: ["markdown", *] | [_, "markdown", *] } } })
          @has_kinds = (client in { textDocument: { completion: { completionItemKind: { valueSet: Array } } } })
          uri, @position = place
          buffer = workspace.document(uri)
          @store = workspace.store(except: (buffer if typing && workspace.store(except: buffer).include?(buffer&.path)))
          @texts = Hash.new { |known, path| known[path] = workspace.text_of(path) }
          @document = buffer || (@texts[URI.path(uri)] if @store.include?(URI.path(uri)))
        end

        def answerable? = !@document.nil? && @store.include?(@document.path)

        def completion
          before = @document.text_before(@position)
          return [] if before.match?(/(?<!:):\z/)

          line, column = @document.line_and_column(@position)
          typed = before.reverse[/\A(?:[?!]?[[:word:]]+)?(?:@@?|\$)?/].size
          range = { start: @document.position(line, column - typed), end: @document.position(line, column) }
          @store.completions(@document.path, line, column, @document.source).map { item(_1, range) }
        end

        def definition = at("definitions").map { location(_1) }

        def references
          declarations = (@params in { context: { includeDeclaration: true } }) ? at("definitions") : []
          (declarations | at("references")).map { location(_1) }
        end

        def hover
          type = at("type").then { Type.new(*_1) if _1.any? } or return
          verdict = type.complete? ? "Complete." : "Incomplete: it may have other classes too."
          verdict += " Some were observed in a run." if type.observed?
          parts = [code(type), verdict, *contracts.map { code(_1) }]
          { contents: { kind: @markdown ? "markdown" : "plaintext", value: parts.join("\n\n") } }
        end

        def prepare_calls = at("methods").map { hierarchy_item(*_1) }.then { _1 unless _1.empty? }

        def incoming_calls = calls("calls_to", 0).map { |item, ranges| { from: item, fromRanges: ranges } }

        def outgoing_calls = calls("calls_from", 1).map { |item, ranges| { to: item, fromRanges: ranges } }

        private

        def place
          case @params
          in { textDocument: { uri: }, position: } then [uri, position]
          in { item: { uri:, selectionRange: { start: } } } then [uri, start]
          else raise Refusal.new(:params, "the request names no place in a document")
          end
        end

        # No answer is better than one about the wrong line.
        def at(question)
          line, column = @document.line_and_column(@position)
          line > (@document.placed_lines || line) ? [] : @store.at(question, @document.path, line, column) || []
        end

        def range(found) = @texts[found.path].range(found)

        def location(found) = { uri: @texts[found.path].uri, range: range(found) }

        def item((name, kind, owner, distance), range)
          { label: name, kind: (kind == "constant" && !@has_kinds ? VALUE_KIND : COMPLETION_KINDS[kind]), detail: owner,
            sortText: format("%03d%s", distance, name), textEdit: { range:, newText: name } }
        end

        # The fence is longer than any run of backticks in the text.
        def code(text)
          fence = "`" * [3, *text.to_s.scan(/`+/).map { _1.size + 1 }].max
          @markdown ? "#{fence}rbs\n#{text}\n#{fence}" : text.to_s
        end

        # Of the method that is named at the place, or else of the one around it.
        def contracts
          @store.contracts ? at("methods").map(&:first).uniq.filter_map { @store.contracts[_1] }.first(5) : []
        end

        def hierarchy_item(name, own, extent)
          kind = SYMBOL_KINDS[(:file if name == own.path) || (name.match?(/[#.]/) ? :method : :class)]
          { name: Text.utf8(kind == 1 ? File.basename(name) : name), kind:, uri: @texts[own.path].uri,
            range: range(extent), selectionRange: range(own) }
        end

        def calls_of_file(question)
          question == "calls_from" ? @store.about("top_calls", @store.key(@document.path)) : []
        end

        def calls(question, side)
          found = (@params in { item: { kind: 1 } }) ? calls_of_file(question) : at(question)
          found.group_by { _1[side] }.map { |it, calls| [hierarchy_item(*it), calls.map { range(_1[2]) }.uniq] }
        end
      end
    end
  end
end
