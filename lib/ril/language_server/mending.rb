# frozen_string_literal: true

module RIL
  module Internal
    class LanguageServer
      # Puts a buffer into the project. One that does not parse is mended, so that its places stay those of the editor.
      module Mending
        class << self
          def put(document, store)
            document.placed_lines = nil
            return if store.update(document.path, document.source) || document.path.end_with?(".rbs")
            # The project has left out an ERB template.
            return unless store.include?(document.path)

            same = Repair.same_lines(*[document.source, store.source(document.path).to_s].map { Repair.lines(_1) })
            mended = repair(document, store, suspects(document, store, same))
            mended ? store.sync(mended) : document.placed_lines = same
          end

          private

          # The line that was edited last, the first that differs from the last good text, and the one with the error.
          def suspects(document, store, same)
            error = store.errors.grep(SyntaxError).find { store.key(_1.path) == store.key(document.path) }
            [document.edited_line, (same + 1 if store.source(document.path)), error&.line].compact.uniq
          end

          def repair(document, store, suspects)
            erb = ErbTemplate.named?(document.path)
            suspects.lazy.filter_map do |around|
              Repair.new(Repair.lines(document.source), erb:) { store.parse(document.path, _1) }.program(around:)
            end.first
          end
        end
      end
    end
  end
end
