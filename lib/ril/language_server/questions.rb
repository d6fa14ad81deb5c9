# frozen_string_literal: true

require_relative "../project/draft"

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
          typed = Draft.typed_prefix(before).size
          range = { start: @document.position(line, column - typed), end: @document.position(line, column) }
          @store.completions(@document.path, line, column, @document.source).map { item(_1, range) }
        end

        def definition = definitions.map { location(_1) }

        def references
          declarations = (@params in { context: { includeDeclaration: true } }) ? definitions : []
          (declarations | ask { |cursor| native.references_at(cursor) }).map { location(_1) }
        end

        def hover
          type = cursor&.then { |cursor| @store.type_at(cursor) } or return
          verdict = type.complete? ? "Complete." : "Incomplete: it may have other classes too."
          verdict += " Some were observed in a run." if type.observed?
          parts = [code(type), verdict, *contracts.map { code(_1) }]
          { contents: { kind: @markdown ? "markdown" : "plaintext", value: parts.join("\n\n") } }
        end

        def prepare_calls = callables.map { hierarchy_item(_1) }.then { _1 unless _1.empty? }

        def incoming_calls
          calls = about_file? ? [] : ask { |cursor| native.calls_to(cursor) }
          calls.group_by(&:caller).map { |from, own| { from: hierarchy_item(from), fromRanges: ranges(own) } }
        end

        def outgoing_calls
          calls = about_file? ? calls_of_file : ask { |cursor| native.calls_from(cursor) }
          calls.group_by(&:callee).map { |to, own| { to: hierarchy_item(to), fromRanges: ranges(own) } }
        end

        private

        def place
          case @params
          in { textDocument: { uri: }, position: } then [uri, position]
          in { item: { uri:, selectionRange: { start: } } } then [uri, start]
          else raise Refusal.new(:params, "the request names no place in a document")
          end
        end

        def native = @store.native

        # Nil where the project has an older text. No answer is better than one about the wrong line.
        def cursor
          line, column = @document.line_and_column(@position)
          @store.cursor(@document.path, line, column) if line <= (@document.placed_lines || line)
        end

        def ask(&) = cursor&.then(&) || []

        def definitions = ask { |cursor| native.definitions_at(cursor) }

        def callables = ask { |cursor| native.methods_at(cursor) }

        def range(found) = @texts[found.path].range(found)

        def location(found) = { uri: @texts[found.path].uri, range: range(found) }

        def item(completion, range)
          name = completion.name
          kind = completion.kind == "constant" && !@has_kinds ? VALUE_KIND : COMPLETION_KINDS[completion.kind]
          { label: name, kind:, detail: completion.owner, sortText: format("%03d%s", completion.distance, name),
            textEdit: { range:, newText: name } }
        end

        # The fence is longer than any run of backticks in the text.
        def code(text)
          fence = "`" * [3, *text.to_s.scan(/`+/).map { _1.size + 1 }].max
          @markdown ? "#{fence}rbs\n#{text}\n#{fence}" : text.to_s
        end

        # Of the method that is named at the place, or else of the one around it.
        def contracts
          @store.contracts ? callables.map(&:name).uniq.filter_map { @store.contracts[_1] }.first(5) : []
        end

        def hierarchy_item(callable)
          name = callable.name
          path = callable.location.path
          kind = SYMBOL_KINDS[(:file if name == path) || (name.match?(/[#.]/) ? :method : :class)]
          { name: Text.utf8(name == path ? File.basename(name) : name), kind:, uri: @texts[path].uri,
            range: range(callable.extent), selectionRange: range(callable.location) }
        end

        def about_file? = (@params in { item: { kind: 1 } })

        def calls_of_file = native.calls_from_top(@store.key(@document.path))

        def ranges(calls) = calls.map { |call| range(call.location) }.uniq
      end
    end
  end
end
