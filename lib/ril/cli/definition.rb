# frozen_string_literal: true

module RIL
  module Internal
    module Commands
      # ril definition
      class Definition < PlaceCommand
        USAGE = "definition FILE:LINE:COLUMN [PATH...] [OPTIONS]"
        SUMMARY = "Prints where the name at a place is defined."

        private

        def ask(project, place) = project.definitions_at(*place)
      end
    end
  end
end
