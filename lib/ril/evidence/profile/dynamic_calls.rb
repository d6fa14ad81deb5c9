# frozen_string_literal: true

module RIL
  module Internal
    # The calls whose meaning depends on a name or on text that is computed.
    module DynamicCalls
      KINDS = {
        code: %i[eval instance_eval class_eval module_eval],
        message: %i[send __send__ public_send],
        name: %i[const_get instance_variable_get instance_variable_set define_method define_singleton_method],
        attributes: %i[attr attr_reader attr_writer attr_accessor],
        file: %i[require require_relative load]
      }.flat_map { |kind, names| names.product([kind]) }.to_h.freeze

      class << self
        def kind_of(call)
          case [KINDS[call.name], call.arguments]
          in [nil, _] | [_, []] | [:attributes, [Splat, _, *]] then nil
          in [:file, [first, *]] then :file if readable?(first) && (call.receiver in nil | Constant(name: :Kernel))
          in [kind, [Splat(value:), *]] then kind if readable?(value)
          in [kind, _] then kind if names_of(call, kind).all? { readable?(_1) }
          end
        end

        def place_of(call) = call.name_location.then { [_1.line, _1.column, call.name.name] }

        # The operands that say what the call means.
        def names_of(call, kind) = kind == :attributes ? call.arguments : call.arguments.first(1)

        # An anonymous parameter can only be passed on.
        def readable?(node) = node.is_a?(Operand) && !(node in Local(name: :* | :** | :& | :"..."))
      end
    end
  end
end
