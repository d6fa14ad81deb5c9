# frozen_string_literal: true

require_relative "../language_server"

module RIL
  module Internal
    module Commands
      # ril lsp
      class Lsp < Command
        USAGE = "lsp [OPTIONS]"
        SUMMARY = "Runs a language server on standard input and output."

        private

        def define_options(parser)
          @requires = []
          parser.on("-r", "--require FILE", "Load a file of custom cops or macros") { @requires << _1 }
          define_evidence_options(parser)
          parser.on("--stdio", "Accepted, since some clients pass it")
        end

        def execute(_arguments)
          streams = take_streams
          @requires.each { load_file(_1) }
          files = { profile: @profile_file, contracts: @contracts }.compact
          evidence = files.transform_values { File.absolute_path(_1) }
          LanguageServer.new(*streams, { ruby: @ruby, **evidence }) { load_file(_1) }.run
        end

        # From here on, whatever a cop or its child process prints goes to standard error, and it reads nothing.
        def take_streams
          return [@input, @output] unless [@input, @output].all?(IO)

          [@input.dup, @output.dup].tap do
            @input.reopen(File::NULL)
            @output.reopen(@errors)
          end
        end
      end
    end
  end
end
