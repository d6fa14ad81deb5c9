# frozen_string_literal: true

module RIL
  module Internal
    module Commands
      # ril rbs
      class Rbs < ProjectCommand
        USAGE = "rbs [PATH...] [OPTIONS]"
        SUMMARY = "Prints the inferred signatures of a project."

        private

        def execute(paths)
          project = project_of(paths)
          @output.write(solving(project) { project.to_rbs })
          report_errors(project)
        end
      end
    end
  end
end
