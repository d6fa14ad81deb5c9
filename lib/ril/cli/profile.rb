# frozen_string_literal: true

require_relative "../evidence/recording"

module RIL
  module Internal
    module Commands
      # ril profile
      class Profile < WrappingCommand
        USAGE = "profile [OPTIONS] -- COMMAND [ARGUMENT...]"
        SUMMARY = "Runs a command, and records what eval, send and their kin are given."

        private

        def define_options(parser)
          @files = []
          define_output_option(parser, Recording::Profiling)
          parser.on("-r", "--require FILE", "A file that calls intercept_args") { @files << _1 }
          super
        end

        def execute(command) = record(command, Recording::Profiling, @files.map { File.realpath(_1) })
      end
    end
  end
end
