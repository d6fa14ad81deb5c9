# frozen_string_literal: true

require_relative "../rewriting/loader/session"

module RIL
  module Internal
    module Commands
      # What the commands that run another share. ril becomes that command, so its output and its status are its own.
      class WrappingCommand < Command
        private

        # The options of the command are its own, even without "--".
        def parse(arguments) = option_parser.order(arguments)

        def define_version_option(_parser) = nil

        def define_options(parser)
          parser.on("--under FOLDER", "Cover the files below this folder, not the current one") { @folder = _1 }
        end

        def become(command, variable, paths)
          environment = Session.environment(variable, File.realpath(@folder || "."), paths)
          exec(environment, [command.first] * 2, *command.drop(1))
        end

        def define_output_option(parser, recording)
          parser.on("-o", "--output FILE", "Add to this file, not to #{recording::OUTPUT}") { @output_file = _1 }
        end

        def record(command, recording, files = [])
          raise UsageError, "give a command: ril #{self.class::USAGE}" if command.empty?

          output = recording.stored(@output_file || recording::OUTPUT).tap(&:check).path
          become(command, recording::VARIABLE, [File.absolute_path(output), *files])
        end
      end
    end
  end
end
