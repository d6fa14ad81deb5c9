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
          @checks ||= { Cops::DeadStore => "DeadStore",
                        Cops::NilReceiver => "NilReceiver",
                        Cops::RedundantNilCheck => "RedundantNilCheck",
                        Cops::ShadowedArgument => "ShadowedArgument",
                        Cops::UnreachableCode => "UnreachableCode" }
        end
      end

      def on_program(program)
        Native.findings(program, NativeCheck.check_of(self.class)).each do |location, node, cause, fix|
          add_offense(location, message: message_for(node, cause)) do |corrector|
            fix.each { |from, to, text| corrector.replace(from...to, text) }
          end
        end
      end
    end
  end
end
