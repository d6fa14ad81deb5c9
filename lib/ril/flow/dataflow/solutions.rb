# frozen_string_literal: true

module RIL
  module Internal
    # Makes a Dataflow::Solution, which asks for its facts by number, of what a native solver gives.
    module Solutions
      class << self
        # +count+ is that of the statements. The block turns what the solver holds into a fact.
        def build(scope, title, count, facts)
          Dataflow::Solution.new(scope, title, count) { |number| yield numbered(facts, number, count) }
        end

        private

        def numbered(facts, number, count)
          case number - (2 * count)
          when 0 then facts.at_entry
          when 1 then facts.at_exit
          when 2 then facts.at_raised
          else number.even? ? facts.before(number / 2) : facts.after(number / 2)
          end
        end
      end
    end
  end
end
