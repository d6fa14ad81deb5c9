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
        problem = bit_problem(scope, numbers)
        bits = Internal::Native::BitFacts.new(scope, problem)
        items = numbers.keys
        Internal::Solutions.build(scope, self.class.to_s, problem.generated.size, bits) do |fact|
          fact&.to_set { |number| items[number] }
        end
      end

      private

      def number(items, numbers)
        return [] if items.nil?
        raise UsageError, "#{self.class} must give a list of items, not #{items.inspect}" unless items.is_a?(Enumerable)

        items.to_a.map { numbers[_1] }
      end

      def bit_problem(scope, numbers)
        statements = scope.statements
        generated = []
        killed = []
        statements.each do |statement|
          generated << number(gen(statement), numbers)
          killed << number(kill(statement), numbers)
        end
        Internal::Native::BitProblem.new(self.class.direction == :backward, self.class.meet == :intersection,
                                         number(initial(scope), numbers), generated, killed,
                                         Internal::BlockRuns.unusual(self, statements),
                                         block_items(scope, generated, killed, numbers))
      end

      # The numbers of the items that name each block's own locals, by the index of the block.
      def block_items(scope, generated, killed, numbers)
        locals = Internal::BlockLocals.new(scope)
        items = numbers.keys
        generated.each_index do |index|
          locals.observe_items(index) { (generated[index] + killed[index]).map { |number| items[number] } }
        end
        locals.by_block.transform_values { |names| numbers.values_at(*names) }
      end
    end
  end
end
