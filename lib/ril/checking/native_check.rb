# frozen_string_literal: true

module RIL
  module Internal
    # A cop whose findings come from the native check of its name, which runs in parallel with lowering. It defines
    # <tt>message_for(node, cause)</tt>.
    module NativeCheck
      OPTIONS = {}.freeze

      class << self
        # The native checks that these cops report.
        def of(cops) = cops.filter_map { |cop| check_of(cop) }.uniq

        # Nil for a cop that is neither a built-in one of this sort nor a subclass of one.
        def check_of(cop) = checks.find { |built_in, _| cop <= built_in }&.last

        private

        def checks
          @checks ||= { Cops::DeadStore => Native::Check::DEAD_STORE,
                        Cops::NilReceiver => Native::Check::NIL_RECEIVER,
                        Cops::RedundantNilCheck => Native::Check::REDUNDANT_NIL_CHECK,
                        Cops::ShadowedArgument => Native::Check::SHADOWED_ARGUMENT,
                        Cops::UnreachableCode => Native::Check::UNREACHABLE_CODE }
        end
      end

      def on_program(program)
        Native.findings(program, NativeCheck.check_of(self.class)).each do |finding|
          add_offense(finding.location, message: message_for(finding.node, finding.cause)) do |corrector|
            finding.edits.each { |edit| corrector.replace(edit.first_byte...edit.end_byte, edit.text) }
          end
        end
      end
    end
  end
end
