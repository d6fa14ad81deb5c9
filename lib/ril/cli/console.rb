# frozen_string_literal: true

module RIL
  module Internal
    module Commands
      # ril console
      class Console < Command
        USAGE = "console [PATH...] [OPTIONS]"
        SUMMARY = "Starts irb with the files lowered."

        # What +self+ is in the console.
        class Workspace
          attr_reader :programs

          def initialize(programs, &project)
            @programs = programs
            @project_source = project
          end

          def project = @project ||= @project_source.call

          def program(path = "") = programs.find { _1.path.end_with?(path) }

          def scopes = programs.flat_map(&:scopes)

          def scope(name)
            all = scopes
            all.find { _1.name == name } || all.find { _1.name.end_with?("##{name}", ".#{name}") }
          end

          def to_s = "ril"
          alias inspect to_s
        end

        private

        def define_options(parser)
          define_evidence_options(parser)
          parser.on("-r", "--require FILE", "Load a file first") { load_file(_1) }
        end

        def execute(paths)
          files = Discovery.new(config_near(paths)).files(paths)
          programs = RIL.parse_files(files, ruby: @ruby) { @errors.puts "ril: #{_1.message}" }
          @output.puts "#{programs.size} files are lowered. " \
                       "Try project, programs, program(path), scopes and scope(name)."
          start_irb(Workspace.new(programs) { Project.new(paths, **project_options) })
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
