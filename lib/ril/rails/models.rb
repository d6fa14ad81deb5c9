# frozen_string_literal: true

require_relative "model_macro"

module RIL
  module Internal
    module Rails
      # A model: its relations, and the methods of its columns.
      class Models < ModelMacro
        CREATING = %i[create create! find_or_create_by find_or_create_by! create_or_find_by create_or_find_by!
                      first_or_create first_or_create! update update!].freeze
        DESTROYING = %i[destroy destroy_all destroy_by].freeze
        # A collection saves what is added to it.
        ADDING = %i[<< push append concat].freeze
        DYNAMIC_FINDERS = "find_by_*"

        handles_classes within: RECORD

        def expand_class(_node)
          use_rails
          declare_classes
          relations.each { |relation| connect(relation) }
          reach_callbacks(owner, "self", singleton: true) unless model.concrete_parent || model.settings.abstract
          describe if model.settings.abstract || columns?
        end

        private

        def relations = [Model.relation_of(owner), Model.collection_of(owner)]

        def declare_classes
          queries = "[::#{owner}, ::#{relations.first}]"
          declare <<~RBS
            class #{owner}
              extend ::ActiveRecord::ModelQueries#{queries}
              include ::#{owner}::GeneratedAttributeMethods
              include ::#{owner}::GeneratedAssociationMethods
            end
            module #{owner}::GeneratedAttributeMethods end
            module #{owner}::GeneratedAssociationMethods end
            class #{relations.first} < ::ActiveRecord::Relation
              include ::ActiveRecord::RelationQueries#{queries}
            end
            class #{relations.last} < ::ActiveRecord::Associations::CollectionProxy
              include ::ActiveRecord::RelationQueries#{queries}
              include ::ActiveRecord::CollectionMethods[::#{owner}]
            end
          RBS
        end

        def connect(relation)
          forward_missing(relation, to: owner, singleton: true)
          mark_described(relation)
          reach_callbacks(relation, "::#{owner}", saving: relation == relations.last ? CREATING + ADDING : CREATING)
        end

        def reach_callbacks(holder, model_class, singleton: false, saving: CREATING)
          hook(saving, reparse("#{model_class}.allocate.save"), owner: holder, singleton:)
          hook(DESTROYING, reparse("#{model_class}.allocate.destroy"), owner: holder, singleton:)
        end

        def describe
          mark_described
          leave_open(matching: DYNAMIC_FINDERS)
        end

        # Defines the methods of the columns, and gives whether those are all.
        def columns?
          table = model.table_name&.then { |name| application.table(name) if application.current?(path) }
          return false unless table

          define_columns(table) unless model.concrete_parent&.table_name == model.table_name
          table.complete?
        end

        def define_columns(table)
          settings = model.lineage.map(&:settings)
          ignored = settings.flat_map { |one| Array(one.ignored_columns).map(&:to_s) }
          cast = settings.map(&:cast).reduce(:|)
          columns = table.columns.reject { |column| ignored.include?(column.name) || column.name.empty? }
          columns.each { |column| define_column(column, is_cast: cast.include?(column.name)) }
          define_key(table, settings.filter_map(&:primary_key).first || table.primary_key) unless table.column("id")
        end

        def define_column(column, is_cast:)
          type = AttributeTypes.of(column.type, array: column.array?)
          at = column.location
          attribute_methods(column.name, is_cast ? "(#{type} | untyped)" : type, owner: attributes_module, at:)
          define("find_by_#{column.name}", "(untyped) -> instance?", singleton: true, at:) unless column.name == "sql"
        end

        # Whatever the primary key is called, +id+ gives it.
        def define_key(table, key)
          column = table.column(key.to_s)
          attribute_methods("id", column ? AttributeTypes.of(column.type) : "untyped", owner: attributes_module)
        end

        def attributes_module = "#{owner}::GeneratedAttributeMethods"
      end
    end
  end
end
