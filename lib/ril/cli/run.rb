# frozen_string_literal: true

module RIL
  module Internal
    module Commands
      # ril run
      class Run < WrappingCommand
        USAGE = "run -r REWRITER [OPTIONS] -- COMMAND [ARGUMENT...]"
        SUMMARY = "Runs a command with the project's Ruby files rewritten as they load."

        private

        def define_options(parser)
          @files = []
          parser.on("-r", "--require FILE", "A file that defines rewriters, or ril/nil_guard") { @files << _1 }
          super
        end

        def execute(command)
          raise UsageError, "give a rewriter and a command: ril #{USAGE}" if command.empty? || @files.empty?

          rewriters = Session.rewriters_from { @files.map! { load_file(_1) } }
          raise UsageError, "#{@files.join(", ")} defines no subclass of RIL::Rewriter" if rewriters.empty?

          become(command, Session::VARIABLE, @files)
        end
      end
    end
  end
end
