# frozen_string_literal: true

require_relative "../evidence/recording"

module RIL
  module Internal
    module Commands
      # ril contracts
      class Contracts < Command
        USAGE = "contracts show|merge|rbs [FILE...] [OPTIONS]"
        SUMMARY = "Prints recorded contracts, merges files of them, or prints them as RBS."

        private

        def define_version_option(_parser) = nil

        def define_options(parser)
          parser.on("-m", "--method NAME", "show: only Cart#total, or the methods of Cart") { (@names ||= []) << _1 }
          parser.on("-f", "--format FORMAT", %w[text dot svg], "show: text, dot or svg") { @format = _1 }
          parser.on("-o", "--output FILE", "merge: add to this file, and print nothing") { @file = _1 }
        end

        def execute(arguments)
          case arguments
          in ["show", *files] then @output.write show(chosen(merged(files)))
          in ["rbs", *files] then @output.write(merged(files).to_rbs { @errors.puts "ril: #{_1}" })
          in ["merge", *files] if files.any? then merge(merged(files))
          else raise UsageError, "give what to do, and for merge the files: ril #{USAGE}"
          end
          0
        end

        def merged(files)
          (files.empty? ? [Recording::Tracing::OUTPUT] : files).map { RIL::Contracts.load(_1) }.reduce(:merge)
        end

        def merge(contracts)
          return @output.write(contracts.to_json) unless @file

          own = Facade.backing_of(contracts)
          StoredFile.contracts(@file).update { |old| (old ? old.merge(own) : own).write }
        end

        def chosen(contracts)
          return contracts.to_a unless @names

          wanted = @names.map { Text.utf8(_1) }
          found = contracts.names.select { wanted.intersect?([_1, *_1.split(/[#.]/, 2)]) }
          raise UsageError, "there is no contract of #{wanted.join(" or ")}" if found.empty?

          found.map { contracts[_1] }
        end

        def show(contracts)
          return contracts.map { "#{_1}\n" }.join if (@format || "text") == "text"

          Picture.draw(contracts).then { @format == "svg" ? Dot.render(_1) : _1 }
        end
      end
    end
  end
end
