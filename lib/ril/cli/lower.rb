# frozen_string_literal: true

module RIL
  class CLI
    # ril lower
    class Lower < Command
      USAGE = "lower FILE [OPTIONS]"
      SUMMARY = "Prints the RIL of a file, as Ruby that runs."

      private

      def define_options(parser)
        parser.on("--keep-lines", "Keep each statement on its line") { @keep_lines = true }
      end

      def execute(paths)
        @output.binmode.write program_in(paths).to_ruby(keep_lines: @keep_lines)
        0
      end
    end
  end
end
