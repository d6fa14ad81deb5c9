# frozen_string_literal: true

module RIL
  class LanguageServer
    # Puts a buffer into the project. One that does not parse is mended, so that its places stay those of the editor.
    module Mending
      class << self
        def put(document, store)
          document.placed_lines = nil
          return if store.update(document.path, document.source) || document.path.end_with?(".rbs")

          lines = Repair.lines(document.source)
          same = lines.zip(Repair.lines(store.source(document.path).to_s)).take_while { |now, good| now == good }.size
          mended = repair(lines, suspects(document, store, same)) { store.parse(document.path, _1) }
          mended ? store.sync(mended) : document.placed_lines = same
        end

        private

        # The line that was edited last, the first that differs from the last good text, and the one with the error.
        def suspects(document, store, same)
          error = store.errors.grep(SyntaxError).find { store.key(_1.path) == store.key(document.path) }
          [document.edited_line, (same + 1 if store.source(document.path)), error&.line].compact.uniq
        end

        def repair(lines, suspects, &parser)
          suspects.map { [Repair.new(lines, &parser), _1] }.lazy.filter_map { |it, around| it.program(around:) }.first
        end
      end
    end
  end
end
