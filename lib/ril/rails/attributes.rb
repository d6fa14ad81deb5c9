# frozen_string_literal: true

require_relative "model_macro"

module RIL
  module Internal
    module Rails
      # The macros that add attributes to a model, or change what one gives.
      class Attributes < ModelMacro
        # Applications and adapters register other types, under any name.
        STANDARD_TYPES = %i[big_integer binary boolean date datetime decimal float immutable_string integer json string
                            text time].freeze
        SERIALIZED = { Array: "(::Array[untyped] | untyped)", Hash: "(::Hash[untyped, untyped] | untyped)" }.freeze
        # A key of a store has fewer methods than an attribute. The star is its name.
        KEY_READERS = %w[* *_was *_change *_changed? *_before_last_save saved_change_to_* saved_change_to_*?].freeze
        STORE = "(::ActiveSupport::HashWithIndifferentAccess | untyped)"

        handles :attribute, :alias_attribute, :serialize, :store, :store_accessor, :composed_of, within: RECORD
        handles :attribute, within: "ActiveModel::Attributes"

        def expand(call)
          @arguments = Arguments.new(call)
          named, *others = @arguments.names
          decline unless named && named == Literals.flatten(@arguments.positional).first
          send(call.name, named, others)
        end

        private

        def attribute(named, (type, *))
          return if @arguments.positional.size == 1 && column?(named.value.to_s)

          define_attribute(named, type_named(type&.value&.to_sym))
        end

        # Outside a record, a time is not in the application's zone.
        def type_named(type)
          return "untyped" if !STANDARD_TYPES.include?(type) || @arguments.option?(:range)
          return "untyped" if (type in :datetime | :time) && !model.record?

          AttributeTypes.of(type, array: @arguments.option(:array) == true)
        end

        # In a concern, it may be a column of the model that includes it.
        def column?(name)
          tables = model.declarers.select(&:record?).filter_map(&:table_name)
          tables.any? { |table| application.table(table)&.column(name) }
        end

        def define_attribute(named, type, reader: nil)
          attribute_methods(named.value.to_s, type, owner: generated, at: named, reader:)
        end

        def alias_attribute(named, (original, *))
          refer(original || decline)
          define_attribute(named, "untyped", reader: sending([original.value]))
        end

        def serialize(named, _others)
          kind = [@arguments.options[:type], @arguments.positional[1]].grep(Constant).first
          define_attribute(named, SERIALIZED.fetch(kind&.name, "untyped"))
        end

        def store(named, _others)
          define_attribute(named, STORE)
          define_keys(named, Literals.flatten([@arguments.options[:accessors]].compact))
        end

        def store_accessor(named, _others) = define_keys(named, Literals.flatten(@arguments.positional).drop(1))

        def define_keys(store, keys)
          decline unless keys.all? { |key| literal_name?(key) }
          keys.each do |key|
            name = affixed(key.value, store.value, @arguments)
            generate(KEY_READERS.map { |pattern| pattern.sub("*") { name } }, "() -> untyped", at: key)
            generate("#{name}=", WRITER, at: key)
          end
        end

        def composed_of(named, _others) = generate([named.value, "#{named.value}="], ANYTHING, at: named)
      end
    end
  end
end
