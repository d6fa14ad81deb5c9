# frozen_string_literal: true

module RIL
  module Internal
    module Commands
      # ril callers
      class Callers < PlaceCommand
        USAGE = "callers FILE:LINE:COLUMN [PATH...] [OPTIONS]"
        SUMMARY = "Prints the calls of the method at a place."

        private

        def ask(project, place) = project.callers_at(*place)
      end
    end
  end
end
