# frozen_string_literal: true

require "forwardable"

module RIL
  module Internal
    module Commands
      # ril console
      class Console < Command
        USAGE = "console [PATH...] [OPTIONS]"
        SUMMARY = "Starts irb with the files lowered."

        # What +self+ is in the console.
        class Workspace
          extend Forwardable

          attr_reader :project

          def_delegators :project, :programs, :scopes, :scope, :type_of, :callees, :callers, :resolve

          def initialize(project)
            @project = project
          end

          def program(path = "") = programs.find { _1.path.end_with?(path) }

          def to_s = "ril"
          alias inspect to_s
        end

        private

        def define_options(parser)
          define_evidence_options(parser)
          parser.on("-r", "--require FILE", "Load a file first") { load_file(_1) }
        end

        def execute(paths)
          load_required(paths)
          project = with_notes(Project.new(paths, **project_options))
          report_macro_errors(project)
          Store.of(project).errors.each { |error| @errors.puts "ril: #{error.message}" }
          @output.puts "#{project.programs.size} files are lowered. Try project, programs, program(path), scopes, " \
                       "scope(name), type_of(node), callees(call) and callers(scope)."
          start_irb(Workspace.new(project))
          0
        end

        def start_irb(workspace)
          require "irb"
          IRB.setup(nil, argv: [])
          IRB::Irb.new(IRB::WorkSpace.new(workspace)).run(IRB.conf)
        end
      end
    end
  end
end
