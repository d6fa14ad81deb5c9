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
          edges = edges_of(prefix, definition, Facade.backing_of(contract).hierarchy)
          ["subgraph cluster_#{prefix} {", "label=<#{Dot.text(contract.name)}>", *edges, "}"]
        end

        def edges_of(prefix, definition, hierarchy)
          layers = { 0 => 0 }
          definition.states.each_index.to_a.rotate.reverse.flat_map do |state|
            definition.states[state].map do |bundle|
              layers[bundle.target] = layers[state] + 1
              text = words(bundle.labels, definition.parameters, layers[state], hierarchy)
              "#{prefix}_#{state} -> #{prefix}_#{bundle.target} [label=<#{Dot.text(text)}>]"
            end
          end
        end

        def words(labels, parameters, layer, hierarchy)
          classes = hierarchy.collapse(labels.grep(String), parameters[layer]&.uses || [])
          all = (classes + labels.grep_v(String)).map { word(_1, parameters) }
          "#{parameters[layer]&.name || "result"}: #{all.join(" | ")}"
        end

        def word(label, parameters)
          case label
          when String then label
          when Integer then "as #{parameters[label].name}"
          when Array then "[#{label.join(", ")}]"
          else WORDS.fetch(label) { "responds to #{label.uses.join(", ")}" }
          end
        end
      end
    end
  end
end
