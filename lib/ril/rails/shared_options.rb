# frozen_string_literal: true

module RIL
  module Internal
    module Rails
      # Finds the calls that get options from +with_options+: those on the parameter of its block, or on +self+ in a
      # block without one.
      module SharedOptions
        class << self
          # The call of +with_options+ that adds to this call, or nil.
          def source_of(call)
            receiver = call.receiver
            return unless receiver in nil | SelfValue | Local

            name = receiver.name if receiver.is_a?(Local)
            around = call.ancestors.take_while { |node| !node.is_a?(Def) }
            around.find { |node| (node in Call(name: :with_options, block: Block)) && parameter_of(node) == name }
          end

          # Whether the call reaches +self+, directly or through +with_options+.
          def on_self?(call)
            return true if call.receiver in nil | SelfValue

            source = source_of(call)
            !source.nil? && on_self?(source)
          end

          # The calls that reach +self+ through the parameter of this +with_options+, or of one within it.
          def calls_through(source)
            calls = source.descendants(Call).select { |call| call.receiver.is_a?(Local) && source_of(call) == source }
            calls.flat_map { |call| call.name == :with_options ? calls_through(call) : [call] }
          end

          private

          def parameter_of(source) = source.block.parameters.first&.variable&.name
        end
      end
    end
  end
end
