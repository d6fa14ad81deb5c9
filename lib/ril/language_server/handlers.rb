# frozen_string_literal: true

require_relative "progress"
require_relative "questions"

module RIL
  module Internal
    class LanguageServer
      # Which code serves which method of the protocol.
      class Handlers
        CAPABILITIES = {
          positionEncoding: "utf-16", textDocumentSync: { openClose: true, change: 2, save: true },
          completionProvider: { triggerCharacters: %w[. : @] }, definitionProvider: true, referencesProvider: true,
          hoverProvider: true, callHierarchyProvider: true, codeActionProvider: { codeActionKinds: ["quickfix"] },
          workspace: { workspaceFolders: { supported: true, changeNotifications: true } }
        }.freeze
        QUESTIONS = {
          "textDocument/completion" => :completion, "textDocument/definition" => :definition,
          "textDocument/references" => :references, "textDocument/hover" => :hover,
          "textDocument/prepareCallHierarchy" => :prepare_calls, "callHierarchy/incomingCalls" => :incoming_calls,
          "callHierarchy/outgoingCalls" => :outgoing_calls
        }.freeze
        # Some clients do not read braces within braces.
        WATCHED = %w[*.{rb,rbs,rake,gemspec,ru,erb} Rakefile Gemfile Gemfile.lock gems.locked structure.sql .gitignore
                     .ril.yml .ril-*.json].freeze

        def initialize(connection, workspace, diagnostics)
          @connection = connection
          @workspace = workspace
          @diagnostics = diagnostics
        end

        def start(params)
          params in Hash or raise Refusal.new(:params, "initialize takes an object")
          @client = params[:capabilities]
          @workspace.start(roots(params), shows_progress: (@client in { window: { workDoneProgress: true } }))
          { capabilities: CAPABILITIES, serverInfo: { name: "ril", version: VERSION } }
        end

        def request(id, name, params)
          return actions(id, params) if name == "textDocument/codeAction"

          question = QUESTIONS[name] or raise Refusal.new(:method, "ril has no method #{name}")
          questions = Questions.new(@workspace, params, @client, typing: question == :completion)
          @connection.interruptible(id) { questions.public_send(question) } if questions.answerable?
        end

        def notify(name, params)
          case [name, params]
          in ["initialized", _] then ready
          in ["textDocument/didOpen", { textDocument: { uri:, text: String => text } => item }]
            @workspace.open(uri, text, item[:version])
          in ["textDocument/didChange" | "textDocument/didClose", { textDocument: { uri: } => item }]
            @workspace.document(uri)&.then { name.end_with?("Close") ? close(_1) : change(_1, params, item[:version]) }
          in ["textDocument/didSave" | "workspace/didChangeWatchedFiles", _] then rescan
          in ["workspace/didChangeWorkspaceFolders", { event: { added:, removed: } }]
            @workspace.move_to((@workspace.folders - paths(removed)) | paths(added))
          else nil
          end
        end

        def watching? = @watching ? !@connection.refused?(@watching) : false

        private

        def paths(folders) = folders.map { URI.path(_1[:uri]) }

        def roots(params)
          case params
          in { workspaceFolders: [_, *] => folders } then paths(folders)
          in { rootUri: String => uri } then [URI.path(uri)]
          in { rootPath: String => path } then [path]
          else []
          end
        end

        def ready
          watchers = { watchers: WATCHED.map { { globPattern: "**/#{_1}" } } }
          registration = { id: "ril-files", method: "workspace/didChangeWatchedFiles", registerOptions: watchers }
          if @client in { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } }
            @watching = @connection.request("client/registerCapability", 0, registrations: [registration])
          end
          @workspace.project
        end

        def change(document, params, version)
          document.change(params.fetch(:contentChanges), version)
        ensure
          @workspace.touch(document)
        end

        def close(document)
          @workspace.close(document)
          @diagnostics.clear(document)
        end

        # The settings and the baseline may be among what has changed.
        def rescan
          @workspace.rescan
          @diagnostics.reset
        end

        def actions(id, params)
          params in { textDocument: { uri: }, range: { start: Hash, end: Hash } => range } or
            raise Refusal.new(:params, "a code action is for a range of a document")
          document = @workspace.document(uri)
          return [] if document.nil? || ((params in { context: { only: Array => only } }) && !only.include?("quickfix"))

          @workspace.project
          @connection.interruptible(id) { @diagnostics.actions(document, range) }
        end
      end
    end
  end
end
