# frozen_string_literal: true

module RIL
  module Internal
    module Commands
      # The options of ril check.
      module CheckOptions
        private

        def define_options(parser)
          @requires = []
          @format = "text"
          @fail_level = :refactor
          cop_options(parser)
          file_options(parser)
          output_options(parser)
          parser.separator "\nOther options:"
          define_evidence_options(parser)
        end

        def cop_options(parser)
          parser.separator "Cops:"
          parser.on("--only COPS", Array, "Run only these, such as RIL/DeadStore,RIL/NilReceiver") { @only = _1 }
          parser.on("--except COPS", Array, "Run all but these") { @except = _1 }
          parser.on("--deep", "Also run the built-in cops that need the whole project") { @deep = true }
          parser.on("-r", "--require FILE", "Load a file of custom cops or macros") { @requires << _1 }
          parser.on("-a", "--autocorrect", "Correct the offenses that can be corrected safely") { @autocorrect = true }
          parser.on("-P", "--[no-]parallel", "Run the cops in a process for each core") { @parallel = _1 }
        end

        def file_options(parser)
          parser.separator "\nFiles:"
          parser.on("-c", "--config FILE", "Use this file, not the nearest .ril.yml") { @config_file = _1 }
          parser.on("-s", "--stdin PATH", "Check standard input as if it were this file") { @stdin = _1 }
          parser.on("--force-exclusion", "Leave out excluded files even when they are named") do
            @force_exclusion = true
          end
          parser.on("--baseline FILE", "Hide the offenses in this file, not in .ril-baseline.json") { @baseline = _1 }
          parser.on("--ignore-baseline", "Show the offenses of the baseline too") { @baseline = false }
          parser.on("--write-baseline", "Accept today's offenses, so that only new ones fail") do
            @write_baseline = true
          end
        end

        def output_options(parser)
          levels = Offense::SEVERITIES
          parser.separator "\nOutput:"
          parser.on("-f", "--format FORMAT", Formatters::NAMES.keys, Formatters::NAMES.keys.join(", ")) { @format = _1 }
          parser.on("--fail-level LEVEL", levels, levels.to_h { [_1[0].upcase, _1] },
                    "The mildest severity that fails:", levels.join(", ")) { @fail_level = _1 }
          parser.on("--[no-]color", "By default on a terminal, unless NO_COLOR is set") { @color = _1 }
        end
      end
    end
  end
end
