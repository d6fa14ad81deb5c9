# frozen_string_literal: true

module RIL
  module Dataflow
    # A problem whose facts are sets. Each statement removes the items of +kill+ and then adds those of +gen+. Ruby is
    # asked once for each statement, and the solver runs on bit sets.
    class GenKill
      include Internal::BlockRuns

      class << self
        # Sets or gives the direction: +:forward+, the default, or +:backward+.
        def direction(value = nil) = setting(:direction, value, %i[forward backward])

        # Sets or gives how paths combine: +:union+, the default, or +:intersection+.
        def meet(value = nil) = setting(:meet, value, %i[union intersection])

        private

        def setting(name, value, choices)
          @settings ||= {}
          return @settings.fetch(name) { self == GenKill ? choices.first : superclass.public_send(name) } unless value

          unless choices.include?(value)
            raise UsageError,
                  "#{name} is #{choices.map(&:inspect).join(" or ")}, not #{value.inspect}"
          end

          @settings[name] = value
        end
      end

      # The items that hold at the entry, or for a backward problem at the exits.
      def initial(_scope) = []

      def gen(_statement) = []

      def kill(_statement) = []

      def solve(scope)
        raise UsageError, "solve takes a scope, not #{scope.inspect}" unless scope.is_a?(Scope)

        numbers = Hash.new { |known, item| known[item] = known.size }
        effects = scope.statements.map { [number(gen(_1), numbers), number(kill(_1), numbers)] }
        bits = solve_bits(scope, number(initial(scope), numbers), effects, block_items(scope, effects, numbers))
        solution(scope, effects.size, bits, numbers.keys)
      end

      private

      def number(items, numbers)
        return [] if items.nil?
        raise UsageError, "#{self.class} must give a list of items, not #{items.inspect}" unless items.is_a?(Enumerable)

        items.to_a.map { numbers[_1] }
      end

      # The numbers of the items that name each block's own locals, after the index of the block.
      def block_items(scope, effects, numbers)
        locals = Internal::BlockLocals.new(scope)
        items = numbers.keys
        effects.each_with_index { |effect, index| locals.observe_items(index) { effect.flatten.map { items[_1] } } }
        locals.by_block.map { |block, names| [block, numbers.values_at(*names)] }
      end

      def solve_bits(scope, boundary, effects, block_items)
        backward = self.class.direction == :backward
        blocks = [Internal::BlockRuns.unusual(self, scope.statements), block_items]
        Internal::Native::BitFacts.new(scope, backward, self.class.meet == :intersection, boundary, effects, blocks)
      end

      def solution(scope, count, bits, items)
        Solution.new(scope, self.class.to_s, count) { |index| bits[index]&.to_set { items[_1] } }
      end
    end
  end
end
