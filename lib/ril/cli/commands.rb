# frozen_string_literal: true

module RIL
  module Internal
    # The commands of +ril+. Each is loaded only when it is asked for.
    module Commands
      BY_NAME = {
        "check" => -> { Check }, "lower" => -> { Lower }, "liveness" => -> { Liveness },
        "cfg" => -> { Cfg }, "run" => -> { Run }, "type" => -> { Type },
        "definition" => -> { Definition }, "references" => -> { References }, "callers" => -> { Callers },
        "graph" => -> { Graph }, "rbs" => -> { Rbs }, "profile" => -> { Profile },
        "trace" => -> { Trace }, "contracts" => -> { Contracts }, "lsp" => -> { Lsp },
        "console" => -> { Console }
      }.freeze
      COULD_NOT_RUN = 2

      autoload :Command, "#{__dir__}/command"
      autoload :PlaceCommand, "#{__dir__}/place_command"
      autoload :ProjectCommand, "#{__dir__}/project_command"
      autoload :WrappingCommand, "#{__dir__}/wrapping_command"
      BY_NAME.each_key { |name| autoload name.capitalize, "#{__dir__}/#{name}" }

      def self.named(name) = BY_NAME[name]&.call
    end
  end
end
