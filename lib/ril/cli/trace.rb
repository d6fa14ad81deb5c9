# frozen_string_literal: true

require_relative "../evidence/recording"

module RIL
  module Internal
    module Commands
      # ril trace
      class Trace < WrappingCommand
        USAGE = "trace [OPTIONS] -- COMMAND [ARGUMENT...]"
        SUMMARY = "Runs a command, and records the classes that the project's methods take and return."

        private

        def define_options(parser)
          define_output_option(parser, Recording::Tracing)
          super
        end

        def execute(command) = record(command, Recording::Tracing)
      end
    end
  end
end
