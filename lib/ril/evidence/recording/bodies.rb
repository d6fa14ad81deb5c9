# frozen_string_literal: true

module RIL
  module Internal
    class Recording
      # Which code is the body of a method, and which jumps return from it.
      module Bodies
        MAKERS = %i[define_method define_singleton_method].freeze

        private

        def maker?(node) = node.is_a?(Call) && MAKERS.include?(node.name)

        def method_body?(node) = node.is_a?(Def) || (node.is_a?(Block) && maker?(node.parent))

        def asks_for_block?(method)
          return true if method.parameters.any? { _1.role in :block | :forwarding }
          return false unless method.is_a?(Def)

          uses = method.descendants(Yield, Call).select { _1 in Yield | Call(name: :block_given?, receiver: nil) }
          uses.any? { _1.scope.node == method }
        end

        # The Def or the Block that the jump leaves, if it is a method's.
        def left_by(jump)
          left = jump.parent
          left = left.parent until left.nil? || stops?(left, jump)
          left if method_body?(left)
        end

        def stops?(node, jump)
          case node
          when Def, ClassDef, ModuleDef, SingletonClassDef then true
          when Block then !jump.is_a?(Return) || method_body?(node) || (node.parent in Lambda | Call(name: :lambda))
          else node.is_a?(While) && !jump.is_a?(Return)
          end
        end
      end
    end
  end
end
