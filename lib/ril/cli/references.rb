# frozen_string_literal: true

module RIL
  module Internal
    module Commands
      # ril references
      class References < PlaceCommand
        USAGE = "references FILE:LINE:COLUMN [PATH...] [OPTIONS]"
        SUMMARY = "Prints where the name at a place is used."

        private

        def ask(project, place) = project.references_at(*place)
      end
    end
  end
end
