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
          declare_model
          declare_relations
          relations.each { |relation| connect(relation) }
          reach_callbacks(owner, "self", singleton: true) unless model.concrete_parent || model.settings.abstract
          describe if model.settings.abstract || columns?
        end

        private

        def relations = [Model.relation_of(owner), Model.collection_of(owner)]

        def queries = "[::#{owner}, ::#{Model.relation_of(owner)}]"

        def declare_model
          declare <<~RBS
            class #{owner}
              extend ::ActiveRecord::ModelQueries#{queries}
              include ::#{owner}::GeneratedAttributeMethods
              include ::#{owner}::GeneratedAssociationMethods
            end
            module #{owner}::GeneratedAttributeMethods end
            module #{owner}::GeneratedAssociationMethods end
          RBS
        end

        def declare_relations
          declare <<~RBS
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
          ignored = model.all_of(:ignored_columns)
          columns = table.columns.reject { |column| ignored.include?(column.name) || column.name.empty? }
          columns.each { |column| define_column(column) }
          define_key(table)
        end

        # An enum has the methods of its column, also where it stands in a parent or a concern.
        def define_column(column)
          name = column.name
          at = column.location
          attribute_methods(name, type_of(column), owner: attributes_module, at:) unless enums.include?(name)
          define("find_by_#{name}", "(untyped) -> instance?", singleton: true, at:) unless name == "sql"
        end

        def enums = @enums ||= model.all_of(:enums)

        def type_of(column)
          @cast ||= model.all_of(:cast)
          type = AttributeTypes.of(column.type, array: column.array?)
          @cast.include?(column.name) ? "(#{type} | untyped)" : type
        end

        # Whatever the primary key is called, +id+ gives it. +id_value+ gives the column of that name.
        def define_key(table)
          id = table.column("id")
          return define("id_value", "() -> #{type_of(id)}", owner: attributes_module, at: id.location) if id

          column = table.column((model.nearest(:primary_key) || table.primary_key).to_s)
          attribute_methods("id", column ? type_of(column) : "untyped", owner: attributes_module)
        end

        def attributes_module = "#{owner}::GeneratedAttributeMethods"
      end
    end
  end
end
