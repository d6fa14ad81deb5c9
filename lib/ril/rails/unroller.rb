# frozen_string_literal: true

require_relative "step"
require_relative "variables"

module RIL
  module Internal
    module Rails
      # Follows code that is written in a DSL, and yields a Step for each call in the order of a run.
      #
      # It takes every branch, and goes through a loop over a literal once for each element. It enters no other block by
      # itself: only the reader of the DSL knows what a block means, and calls +enter+ for it.
      class Unroller
        UNKNOWN = Literals::UNKNOWN

        # Nested loops and recursion can ask for any amount of work. These are far above what applications need.
        MAX_STATEMENTS = 100_000
        MAX_DEPTH = 80

        LOOPS = %i[each each_pair map].freeze
        MUTATORS = /\A(?:<<|\[\]=|push|append|prepend|unshift|insert|concat|update|replace|clear|pop|shift|delete)|!\z/

        def initialize(inflector = nil, &reader)
          @reader = reader
          @variables = Variables.new(inflector)
          @statements = @depth = @doubts = 0
          @cut_short = false
        end

        # Whether a limit was reached, so that some calls were left out.
        def cut_short? = @cut_short

        # Whether the current call may not run.
        def conditional? = @doubts.positive?

        def run(statements)
          doubts = @doubts
          @depth += 1
          statements.each_with_index do |statement, index|
            break unless within_limits?

            follow(statement, statements[index + 1])
            @doubts += 1 if may_leave?(statement)
          end
          @depth -= 1
          @doubts = doubts
        end

        # Runs a block or a method with the given data as its arguments.
        def enter(code, arguments = [])
          parameters = code.parameters
          names = parameters.map { |parameter| parameter.variable&.name }
          @variables.shadowing(names + (code.is_a?(Block) ? code.locals : code.scope.locals)) do
            parameters.zip(names, arguments).first(arguments.size).each do |parameter, name, value|
              break unless parameter.role in :required | :optional

              @variables.assign(name, value) if name
            end
            run(code.body)
          end
        end

        # Runs the block for code that may run any number of times, or never.
        def perhaps(&)
          @doubts += 1
          @variables.tentatively(&)
          @doubts -= 1
        end

        private

        def within_limits?
          @statements += 1
          @cut_short = true if @statements > MAX_STATEMENTS || @depth > MAX_DEPTH
          !@cut_short
        end

        def follow(statement, following)
          case statement
          when Call then call(statement, following)
          when Assign then assign(statement.target, statement.value)
          when Destructure then statement.writes.each { |name| @variables.assign(name, UNKNOWN) }
          when For then repeat(statement.block, @variables.read(statement.collection))
          when Begin then attempt(statement)
          when If, Match, While then branches(statement).each { |body| perhaps { run(body) } }
          end
        end

        def assign(target, value)
          is_variable = target.is_a?(Constant) || (target.is_a?(Local) && !target.temporary?)
          @variables.assign(target.name, @variables.read(value)) if is_variable
        end

        def call(node, following)
          step = Step.new(node, @variables, used: used?(node, following))
          return repeat(step.block, step.receiver) if LOOPS.include?(step.name) && step.block && list?(step.receiver)

          assign(node.receiver.resolve, nil) if node.receiver && MUTATORS.match?(step.name)
          @reader.call(step)
          assign(node.target, node)
        end

        # Every block and method gives the result of its last call, whether anyone wants it or not.
        def used?(node, following) = !node.target.nil? && !(following in Next | Return)

        def list?(data) = data.is_a?(Array) || data.is_a?(Hash)

        def repeat(block, elements)
          return perhaps { enter(block) } unless list?(elements)

          unpacks = block.parameters.size > 1
          elements.each do |element|
            enter(block, unpacks && element.is_a?(Array) ? element : [element]) if within_limits?
          end
        end

        def attempt(statement)
          run(statement.body + statement.else_body)
          statement.rescues.each { |clause| perhaps { run(clause.body) } }
          run(statement.ensure_body)
        end

        def branches(statement)
          case statement
          when If then [statement.then_body, statement.else_body]
          when Match then [*statement.clauses.map(&:body), statement.else_body]
          when While then [statement.body]
          else []
          end
        end

        # After <tt>return if done?</tt>, the rest of the body is conditional too.
        def may_leave?(statement, depth = 0)
          return true if (statement in Return | Next | Break) || depth > MAX_DEPTH

          (statement in If | Match) && branches(statement).flatten.any? { |inner| may_leave?(inner, depth + 1) }
        end
      end
    end
  end
end
