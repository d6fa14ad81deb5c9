# frozen_string_literal: true

require_relative "callbacks"
require_relative "model_macro"

module RIL
  module Internal
    module Rails
      # +belongs_to+ and its kin.
      class Associations < ModelMacro
        CALLBACKS = %i[before_add after_add before_remove after_remove].freeze

        handles(*ModelReader::ASSOCIATIONS.keys, within: RECORD)

        def expand(call)
          arguments = Arguments.new(call)
          named = arguments.names.first || decline
          options = ModelReader.options_of(call, arguments)
          target = model.target_of(named.value.to_s, options)
          target = nil unless target && declared?(target)
          options[:many] ? define_many(named, target, extended?(call, arguments)) : define_one(call, named, target)
          read_options(named, arguments, target)
        end

        private

        def define_one(call, named, target)
          name = named.value
          record = target ? "::#{target.name}" : "untyped"
          generate([name, "reload_#{name}"], "() -> #{record}?", at: named)
          generate("#{name}=", WRITER, at: named)
          generate("reset_#{name}", "() -> untyped", at: named)
          generate(["build_#{name}", "create_#{name}", "create_#{name}!"],
                   "(?untyped) ?{ (#{record}) -> void } -> #{record}", at: named)
          hook(["create_#{name}", "create_#{name}!"], reparse("#{record}.allocate.save")) if target
          generate(["#{name}_changed?", "#{name}_previously_changed?"], PREDICATE, at: named) if call.name == :belongs_to
        end

        def define_many(named, target, is_extended)
          name = named.value
          collection = target ? "::#{Model.collection_of(target.name)}" : "::ActiveRecord::Associations::CollectionProxy"
          generate(name, is_extended || !target ? "() -> (#{collection} | untyped)" : "() -> #{collection}", at: named)
          ids = "#{inflector.singularize(name.to_s)}_ids"
          generate(ids, "() -> ::Array[untyped]", at: named)
          generate(["#{name}=", "#{ids}="], WRITER, at: named)
        end

        # The methods of a block belong to the collection, and not to the model.
        def extended?(call, arguments)
          block = block_of(call) or return arguments.option?(:extend)
          extension = "#{owner}::#{inflector.camelize(arguments.names.first.value.to_s)}AssociationExtension"
          declare("module #{extension} end")
          reopens(block, extension)
          true
        end

        def read_options(named, arguments, target)
          scope = arguments.positional[1]
          runs_on(scope, target ? Model.relation_of(target.name) : "ActiveRecord::Relation") if closure?(scope)
          runs_on(arguments.options[:default]) if closure?(arguments.options[:default])
          Literals.flatten(arguments.options.values_at(:through, *CALLBACKS).compact).each do |node|
            refer(node) if node in Literal(value: Symbol)
          end
          destroy_with_owner(named) if arguments.option(:dependent) == :destroy
        end

        def destroy_with_owner(named) = hook(Callbacks::DESTROYING, reparse("__send__(%{name})&.destroy", name: named.value))
      end
    end
  end
end
