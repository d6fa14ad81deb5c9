# frozen_string_literal: true

require_relative "directives/reader"

module RIL
  module Internal
    # The comments that switch cops off. One that names RuboCop's cop for the same mistake switches ours off too.
    class Directives
      COUNTERPARTS = {
        "RIL/DeadStore" => %w[Lint/UselessAssignment],
        "RIL/NilReceiver" => %w[Lint/SafeNavigationChain Lint/SafeNavigationConsistency],
        "RIL/RedundantNilCheck" => %w[Lint/RedundantSafeNavigation Lint/SafeNavigationConsistency],
        "RIL/ShadowedArgument" => %w[Lint/ShadowedArgument],
        "RIL/UndefinedMethod" => %w[Lint/NameTypo],
        "RIL/UnreachableCode" => %w[Lint/UnreachableCode],
        "RIL/WrongArguments" => %w[Lint/ArgumentMismatch Lint/SuperArgumentMismatch]
      }.freeze

      # Our cops are switched by their own names only in the comments of +tools+.
      def initialize(program, tools: %w[ril rubocop])
        @program = program
        @tools = tools
      end

      def reject(offenses)
        return offenses if offenses.empty? || !@program.source.b.match?(/:\s*(disable|todo|push)/n)

        switches = Reader.new(@program).switches
        offenses.reject do |offense|
          latest_first = switches.select { |switch| switch.lines.cover?(offense.line) }.reverse
          off?(offense.cop_name, latest_first) || counterpart_off?(offense.cop_name, latest_first)
        end
      end

      private

      def off?(cop_name, switches)
        names = ["all", "RIL", cop_name]
        switches.find { |switch| @tools.include?(switch.tool) && switch.names.intersect?(names) }&.off
      end

      # "disable all" is left to +off?+, so that an "enable" of our cop can follow it.
      def counterpart_off?(cop_name, switches)
        COUNTERPARTS.fetch(cop_name, []).any? do |counterpart|
          names = [counterpart, *counterpart.split("/")]
          last = switches.find { |switch| switch.names.intersect?(switch.off ? names : ["all", *names]) }
          last&.off
        end
      end
    end
  end
end
