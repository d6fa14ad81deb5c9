# frozen_string_literal: true

require_relative "../../flow/dot"

module RIL
  module Internal
    # Automata in Graphviz's language.
    module Picture
      WORDS = { nil => "omitted", true => "unknown", false => "raises" }.freeze

      class << self
        def draw(contracts)
          all = contracts.flat_map { |contract| Facade.backing_of(contract).definitions.map { [contract, _1] } }
          ["digraph contracts {", "rankdir=LR", 'node [shape=circle label="" width=0.2]',
           *all.each_with_index.flat_map { |pair, index| cluster("c#{index}", *pair) }, "}\n"].join("\n")
        end

        private

        def cluster(prefix, contract, definition)
          layers = { 0 => 0 }
          edges = definition.states.each_index.to_a.rotate.reverse.flat_map do |state|
            definition.states[state].map do |target, labels|
              layers[target] = layers[state] + 1
              text = words(labels, definition.parameters, layers[state], Facade.backing_of(contract).hierarchy)
              "#{prefix}_#{state} -> #{prefix}_#{target} [label=<#{Dot.text(text)}>]"
            end
          end
          ["subgraph cluster_#{prefix} {", "label=<#{Dot.text(contract.name)}>", *edges, "}"]
        end

        def words(labels, parameters, layer, hierarchy)
          classes = hierarchy.collapse(labels.grep(String), parameters.dig(layer, 2) || [])
          all = (classes + labels.grep_v(String)).map { word(_1, parameters) }
          "#{parameters.dig(layer, 1) || "result"}: #{all.join(" | ")}"
        end

        def word(label, parameters)
          case label
          when String then label
          when Integer then "as #{parameters[label][1]}"
          when Array then "[#{label.join(", ")}]"
          else WORDS.fetch(label) { "responds to #{label.uses.join(", ")}" }
          end
        end
      end
    end
  end
end
