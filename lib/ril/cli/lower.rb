# frozen_string_literal: true

module RIL
  module Internal
    module Commands
      # ril lower
      class Lower < Command
        USAGE = "lower FILE [OPTIONS]"
        SUMMARY = "Prints the RIL of a file, as Ruby that runs."

        private

        def define_options(parser)
          formats = %w[ruby text json]
          define_profile_option(parser)
          parser.on("--keep-lines", "Keep each statement on its line") { @keep_lines = true }
          parser.on("-f", "--format FORMAT", formats, "ruby, text (without temporaries) or json") { @format = _1 }
        end

        def execute(paths)
          program = program_in(paths)
          text = case @format
                 when "text" then program.to_s
                 when "json" then "#{program.to_json}\n"
                 else program.to_ruby(keep_lines: @keep_lines)
                 end
          @output.binmode.write text
          0
        end
      end
    end
  end
end
