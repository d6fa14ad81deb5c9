# frozen_string_literal: true

module RIL
  module Internal
    module Commands
      # ril type
      class Type < PlaceCommand
        USAGE = "type FILE:LINE:COLUMN [PATH...] [OPTIONS]"
        SUMMARY = "Prints the inferred type at a place."

        private

        def define_options(parser)
          parser.on("--explain", "Print the chain of goals behind the type too") { @explain = true }
          super
        end

        def ask(project, place)
          type = project.type_at(*place) or return []
          notes = [*("incomplete" unless type.complete?), *("observed" if type.observed?)]
          ["#{type}#{" (#{notes.join(", ")})" if notes.any?}", *(project.explain_at(*place) if @explain)]
        end
      end
    end
  end
end
