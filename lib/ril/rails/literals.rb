# frozen_string_literal: true

module RIL
  module Internal
    module Rails
      # Turns literal nodes into plain data.
      class Literals
        # Stands for a value that only running the code would give.
        UNKNOWN = Object.new
        def UNKNOWN.inspect = "UNKNOWN"
        UNKNOWN.freeze

        # What lies deeper counts as computed, so that no input can exhaust the stack.
        MAX_DEPTH = 24

        class << self
          # The node behind temporaries and +freeze+.
          def resolve(node)
            node = node.resolve
            node = node.receiver.resolve while node in Call(name: :freeze, receiver: Node, arguments: [])
            node
          end

          # The nodes, with the elements of each literal array in its place, whether it is splatted or not.
          def flatten(nodes, depth = 0)
            nodes.flat_map do |node|
              node = resolve(node)
              list = (node in Splat(value: Node)) ? resolve(node.value) : node
              list.is_a?(ArrayLiteral) && depth < MAX_DEPTH ? flatten(list.elements, depth + 1) : [node]
            end
          end

          # The key and value nodes of a hash or of keywords. A double splat that is computed is a key without a value.
          def pairs(hash, depth = 0)
            hash.entries.flat_map do |entry|
              next [[resolve(entry.key), resolve(entry.value)]] if entry.is_a?(Pair)

              inner = entry.value && resolve(entry.value)
              inner.is_a?(HashLiteral) && depth < MAX_DEPTH ? pairs(inner, depth + 1) : [[entry, nil]]
            end
          end
        end

        def read(node, depth = 0)
          return UNKNOWN if node.nil? || depth > MAX_DEPTH

          case node = Literals.resolve(node)
          when Literal then literal(node.value)
          when ArrayLiteral then list(node.elements, depth + 1)
          when HashLiteral, Keywords then mapping(node.entries, depth + 1)
          else computed(node, depth + 1)
          end
        end

        # The data of each node. A splat gives its elements, or one UNKNOWN for all of them.
        def list(nodes, depth = 0)
          nodes.flat_map do |node|
            next [read(node, depth)] unless node.is_a?(Splat)

            elements = read(node.value, depth)
            elements.is_a?(Array) ? elements : [elements].compact
          end
        end

        private

        def literal(value) = value

        def computed(_node, _depth) = UNKNOWN

        def mapping(entries, depth)
          entries.each_with_object({}) do |entry, data|
            value = read(entry.value, depth)
            if entry.is_a?(Pair)
              data[read(entry.key, depth)] = value
            else
              data.update(value.is_a?(Hash) ? value : { UNKNOWN => UNKNOWN })
            end
          end
        end
      end
    end
  end
end
