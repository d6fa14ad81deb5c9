# frozen_string_literal: true

require_relative "model_macro"

module RIL
  module Internal
    module Rails
      # The macros that add attributes to a model, or change what one gives.
      class Attributes < ModelMacro
        handles :attribute, :alias_attribute, :serialize, :store, :store_accessor, :composed_of, within: RECORD
        handles :attribute, within: "ActiveModel::Attributes"

        def expand(call)
          @arguments = Arguments.new(call)
          named, *others = @arguments.names
          decline unless named && named == Literals.flatten(@arguments.positional).first
          send(call.name, named, others)
        end

        private

        # Outside a record, a time is not in the application's zone.
        def attribute(named, (type, *))
          rbs = AttributeTypes.of(type&.value&.to_sym, array: @arguments.option(:array) == true)
          rbs = "untyped" if rbs.include?("TimeWithZone") && !model.record?
          return unless type || @arguments.positional.size > 1 || !column?(named.value.to_s)

          attribute_methods(named.value.to_s, rbs, owner: generated, at: named)
        end

        def column?(name) = model.record? && model.table_name&.then { |table| application.table(table)&.column(name) }

        def alias_attribute(named, (original, *))
          refer(original || decline)
          attribute_methods(named.value.to_s, "untyped", owner: generated, at: named, reader: sending([original.value]))
        end

        def serialize(named, _others)
          kind = [@arguments.options[:type], @arguments.positional[1]].find { |node| node in Constant(name: :Array | :Hash) }
          rbs = { Array: "::Array[untyped]", Hash: "::Hash[untyped, untyped]" }[kind&.name]
          attribute_methods(named.value.to_s, rbs ? "(#{rbs} | untyped)" : "untyped", owner: generated, at: named)
        end

        def store(named, _others)
          attribute_methods(named.value.to_s, "(::ActiveSupport::HashWithIndifferentAccess | untyped)", owner: generated,
                                                                                                        at: named)
          define_keys(named, Literals.flatten([*@arguments.options[:accessors]]))
        end

        def store_accessor(named, _others) = define_keys(named, Literals.flatten(@arguments.positional).drop(1))

        def define_keys(store, keys)
          decline unless keys.all? { |key| key in Literal(value: Symbol | String) }
          prefix, suffix = %i[prefix suffix].map { |key| @arguments.option(key) }.map { _1 == true ? store.value : _1 || nil }
          keys.each do |key|
            attribute_methods([prefix, key.value, suffix].compact.join("_"), "untyped", owner: generated, at: key)
          end
        end

        def composed_of(named, _others) = generate([named.value, "#{named.value}="], ANYTHING, at: named)
      end
    end
  end
end
