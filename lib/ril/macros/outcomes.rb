# frozen_string_literal: true

module RIL
  module Internal
    # Puts expansions into a project, and keeps of each what concerns more than its own file.
    class MacroOutcomes
      Outcome = Struct.new(:key, :declarations, :folders, :errors)

      def initialize(native)
        @native = native
        @by_key = {}
        @signatures = [[], ""]
      end

      def keys = @by_key.keys

      def key?(key) = @by_key.key?(key)

      def errors = in_order.flat_map(&:errors)

      # The expansions take the place of all that was said of the files of the keys.
      def replace(keys, expansions)
        install(expansions) unless expansions.empty?
        earlier = keys.filter_map { |key| @by_key.delete(key) }
        expansions.each { |one| @by_key[one.key] = Outcome.new(one.key, one.declarations, one.folders, one.errors) }
        update_signatures unless signatures_of(earlier) == signatures_of(expansions)
      end

      private

      def signatures_of(outcomes) = outcomes.map { |outcome| [outcome.key, outcome.declarations, outcome.folders] }

      def in_order = @by_key.sort_by(&:first).map(&:last)

      def install(expansions)
        refusals = @native.expand(expansions.map(&:native))
        refusals.each { |refusal| expansions[refusal.file].refused(refusal.insertion, refusal.reason) }
      end

      def update_signatures
        outcomes = in_order
        signatures = [outcomes.flat_map(&:folders).uniq.sort, outcomes.flat_map(&:declarations).uniq.join("\n")]
        @native.use_macro_signatures(*signatures) unless signatures == @signatures
        @signatures = signatures
      end
    end
  end
end
