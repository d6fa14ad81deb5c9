# frozen_string_literal: true

require_relative "../loader"
require_relative "../loader/session"

module RIL
  class CLI
    # ril run
    class Run < Command
      USAGE = "run -r REWRITER [OPTIONS] -- COMMAND [ARGUMENT...]"
      SUMMARY = "Runs a command with the project's Ruby files rewritten as they load."

      private

      # The options of the command are its own, even without "--".
      def parse(arguments) = option_parser.order(arguments)

      def define_version_option(_parser) = nil

      def define_options(parser)
        @files = []
        parser.on("-r", "--require FILE", "A file that defines rewriters, or ril/nil_guard") { @files << _1 }
        parser.on("--under FOLDER", "Rewrite the files below this folder, not the current one") { @folder = _1 }
      end

      def execute(command)
        raise UsageError, "give a rewriter and a command: ril #{USAGE}" if command.empty? || @files.empty?

        session = Loader.const_get(:Session)
        rewriters = session.rewriters_from { @files.map! { load_file(_1) } }
        raise UsageError, "#{@files.join(", ")} defines no subclass of RIL::Rewriter" if rewriters.empty?

        exec(session.environment(File.realpath(@folder || "."), @files), [command.first] * 2, *command.drop(1))
      end
    end
  end
end
