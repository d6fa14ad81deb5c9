# frozen_string_literal: true

module RIL
  module Internal
    module Commands
      # ril liveness
      class Liveness < Command
        USAGE = "liveness FILE [OPTIONS]"
        SUMMARY = "Prints the RIL of each scope beside the variables that are live."

        private

        def define_options(parser) = define_scope_option(parser)

        def execute(paths)
          tables = scopes_in(program_in(paths)).map do |scope|
            facts = scope.liveness
            "#{scope.name}\n#{Table.render(facts, %w[live-in live-out])}"
          end
          @output.write tables.join("\n")
          0
        end
      end
    end
  end
end
