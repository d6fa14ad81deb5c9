# frozen_string_literal: true

require_relative "callbacks"
require_relative "model_macro"
require_relative "scope_body"

module RIL
  module Internal
    module Rails
      # +belongs_to+ and its kin.
      class Associations < ModelMacro
        NAMES = ModelReader::ASSOCIATIONS.keys.freeze
        CALLBACKS = %i[before_add after_add before_remove after_remove].freeze
        ANY_COLLECTION = "ActiveRecord::Associations::CollectionProxy"

        handles(*NAMES, :with_options, within: RECORD)

        def expand(call) = calls_in(call, NAMES).each { |inner| expand_association(inner) }

        private

        def expand_association(call)
          arguments = Arguments.new(call)
          named = arguments.names.first || decline
          options = ModelReader.options_of(call, arguments)
          target = target_of(named.value.to_s, options)
          options[:many] ? define_many(named, target, altered?(call, arguments)) : define_one(call, named, target)
          define_saving(named)
          read_options(arguments, target)
          destroy_with_owner(named) if arguments.option(:dependent) == :destroy
        end

        # The name of the model, or nil. The models that include a concern may each mean another.
        def target_of(association, options)
          targets = model.declarers.map { |declarer| declarer.target_of(association, options) }
          names = targets.map { |target| target.name if target && declared?(target) }.uniq
          names.first if names.size == 1
        end

        def define_one(call, named, target)
          name = named.value
          singular_methods(name, target ? "::#{target}" : "untyped", named)
          hook(["create_#{name}", "create_#{name}!"], reparse("::#{target}.allocate.save")) if target
          change_predicates(name, named) if call.name == :belongs_to
        end

        def define_many(named, target, is_altered)
          collection = "::#{target ? Model.collection_of(target) : ANY_COLLECTION}"
          collection_methods(named.value, is_altered || !target ? "(#{collection} | untyped)" : collection, named)
        end

        def define_saving(named)
          names = %w[autosave validate].map { |step| "#{step}_associated_records_for_#{named.value}" }
          generate(names, ANYTHING, at: named)
        end

        # The methods of a block belong to the collection, and not to the model.
        def altered?(call, arguments)
          scope = arguments.positional[1]
          block = block_of(call) or return arguments.option?(:extend) || (closure?(scope) && ScopeBody.alters?(scope))
          extension = "#{owner}::#{inflector.camelize(arguments.names.first.value.to_s)}AssociationExtension"
          declare("module #{extension} end")
          reopens(block, extension)
          true
        end

        def read_options(arguments, target)
          scope = arguments.positional[1]
          runs_on(scope, target ? Model.relation_of(target) : "ActiveRecord::Relation") if closure?(scope)
          runs_on(arguments.options[:default]) if closure?(arguments.options[:default])
          refer_to_symbols(Literals.flatten(arguments.options.values_at(:through, *CALLBACKS).compact))
        end

        def destroy_with_owner(named)
          hook(Callbacks::DESTROYING, reparse("__send__(%{name})&.destroy", name: named.value))
        end
      end
    end
  end
end
