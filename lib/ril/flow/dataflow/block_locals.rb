# frozen_string_literal: true

module RIL
  module Internal
    # Keeps what a fact says of a block's own locals within each run of the block.
    #
    # It can do that in a Set or a Hash that has entries under the names of locals. A name might as well stand for a
    # method, so it counts only once its entry has changed at a statement that mentions the local.
    class BlockLocals
      # The entry of a name that is in a Set.
      MEMBER = [true].freeze

      def initialize(scope)
        names = Native.block_locals(scope)
        @owned = names.owned
        @mentioned = names.mentioned
        @tracked = Set[]
      end

      # Looks at what the statement with that index has made of a fact. Gives the number of the names that count.
      def observe(index, old, new)
        @mentioned[index]&.each do |name|
          @tracked << name unless @tracked.include?(name) || entry(old, name) == entry(new, name)
        end
        @tracked.size
      end

      # Looks at the items that the statement with that index adds or removes, which the block gives.
      def observe_items(index)
        names = @mentioned[index]
        @tracked.merge(names & yield) if names
      end

      # The names that count, by the index of their block.
      def by_block = @owned.transform_values { |names| names.select { @tracked.include?(_1) } }

      def enter(outside, block) = replace_entries(outside, nil, block)

      def leave(inside, outside, block) = replace_entries(inside, outside, block)

      private

      # The fact, with the entries of +other+ under the names of the block's locals.
      def replace_entries(fact, other, block)
        names = @owned[block]&.select { @tracked.include?(_1) && entry(fact, _1) != entry(other, _1) }
        return fact unless names&.any? && (fact in Hash | Set)

        names.each_with_object(fact.dup) { |name, copy| store(copy, name, entry(other, name)) }
      end

      # What the fact holds under the name, in an Array, since that may be nil.
      def entry(fact, name)
        case fact
        when Hash then [fact[name]] if fact.key?(name)
        when Set then MEMBER if fact.include?(name)
        end
      end

      def store(fact, name, entry)
        if entry.nil? then fact.delete(name)
        elsif fact.is_a?(Set) then fact.add(name)
        else
          fact[name] = entry.first
        end
      end
    end
  end
end
