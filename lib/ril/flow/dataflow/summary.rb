# frozen_string_literal: true

require_relative "summarizer"

module RIL
  module Dataflow
    # A fact about each scope of a project, which may depend on those of its callees. A subclass defines
    # <tt>initial(scope)</tt> and <tt>summarize(scope)</tt>, and may define <tt>widen(old, new)</tt>. Summaries are any
    # Ruby values, compared with ==.
    class Summary
      # Nothing is summarized until the result is asked.
      def solve(project)
        missing = %i[initial summarize].reject { |name| respond_to?(name) }
        raise UsageError, "#{self.class} must define #{missing.join(" and ")}" unless missing.empty?
        raise UsageError, "solve takes a project, not #{project.inspect}" unless project.is_a?(Project)

        Summaries.new(Internal::Summarizer.new(self, project))
      end

      # Within +summarize+: what is known so far of each callee that has a scope.
      def summaries_of(call) = Internal::Summarizer.running(self).read(call)

      # Within +initial+ and +summarize+: the project that is being solved.
      def project = Internal::Summarizer.running(self).project
    end

    # The summaries of a project as it was when it was solved. Each is computed when it is first needed.
    class Summaries
      def initialize(summarizer)
        @summarizer = summarizer
      end

      def [](scope) = @summarizer.of_scope(scope)

      # One for each callee that has a scope.
      def of(call) = @summarizer.of_call(call)

      def inspect = "#<RIL::Dataflow::Summaries of #{@summarizer.problem.class}>"
    end
  end
end
