# frozen_string_literal: true

require_relative "class_body"

module RIL
  module Internal
    module Rails
      # Tells from the code of a scope whether it gives a plain relation of its model. Rails hands on whatever else a
      # scope gives, but for nil and false.
      class ScopeBody
        # After these, a relation calculates hashes or has more methods.
        ALTERING = %i[group regroup extending].freeze
        QUERIES = %i[
          all and annotate associated create_with distinct eager_load except excluding from having in_order_of
          includes invert_where joins left_joins left_outer_joins limit lock merge missing none not offset only
          optimizer_hints or order preload readonly references reorder reselect reverse_order rewhere select
          strict_loading unscope unscoped where with with_recursive without
        ].freeze
        # How many scopes and variables in a row are followed. They may form a cycle.
        MAX_DEPTH = 6

        def self.alters?(closure) = closure.descendants(Call).any? { |call| ALTERING.include?(call.name) }

        # +class_body+ has the other scopes. +model_name+ is the constant that stands for the same model, or nil.
        def initialize(class_body, model_name)
          @class_body = class_body
          @model_name = model_name
        end

        def plain?(closure, depth = 0)
          block = closure.is_a?(Block) ? closure : closure.block
          exits = block.descendants(Next, Return).select { |node| node.ancestors.grep(Block).first == block }
          !ScopeBody.alters?(closure) && exits.all? { |node| relation?(node.value, block, depth) }
        end

        private

        def relation?(node, block, depth)
          case (node = node&.resolve)
          in nil | SelfValue | Literal(value: nil | false) then true
          in Constant then node.to_s.delete_prefix("::") == @model_name
          in Call(block: nil) then query?(node.name, depth) && relation?(node.receiver, block, depth)
          in Local if depth < MAX_DEPTH && !parameter?(node.name, block) then holds_relation?(node.name, block, depth)
          else false
          end
        end

        def parameter?(name, block) = block.parameters.any? { |parameter| parameter.variable&.name == name }

        # In <tt>found = found.where(...)</tt>, the variable is a relation if it was one before.
        def holds_relation?(name, block, depth)
          return true if (@pending ||= []).include?([block, name])

          writers = block.descendants(Statement).select { |statement| statement.writes.include?(name) }
          @pending.push([block, name])
          is_relation = writers.any? && writers.all? { |writer| relation?(value_of(writer), block, depth + 1) }
          @pending.pop
          is_relation
        end

        def value_of(writer) = writer.is_a?(Assign) ? writer.value : writer

        def query?(name, depth)
          return true if QUERIES.include?(name)

          scope = @class_body.calls(:scope).find { |call| Arguments.data(call.arguments.first) == name }
          closure = scope&.arguments&.at(1)&.resolve
          (closure in Lambda | Call(block: Block)) && depth < MAX_DEPTH && plain?(closure, depth + 1)
        end
      end
    end
  end
end
