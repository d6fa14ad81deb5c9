# frozen_string_literal: true

require_relative "model_settings"

module RIL
  module Internal
    module Rails
      # What the bodies of a model and of its ancestors say of it.
      class Model
        RECORD = "ActiveRecord::Base"
        # How many associations in a row <tt>through:</tt> is followed. They may form a cycle.
        MAX_THROUGH = 8

        def self.relation_of(name) = "#{name}::ActiveRecord_Relation"

        def self.collection_of(name) = "#{name}::ActiveRecord_Associations_CollectionProxy"

        attr_reader :name

        def initialize(name, application, project)
          @name = name
          @application = application
          @project = project
        end

        def settings = @settings ||= ModelSettings.of(name, @project)

        # Itself, and what it inherits from and includes up to ActiveRecord.
        def lineage = @lineage ||= @application.classes.own_ancestors(name).map { |ancestor| model(ancestor) }

        def record? = @application.classes.below?(name, RECORD)

        # The nearest superclass that is a model and is not abstract.
        def concrete_parent = lineage.drop(1).find { |ancestor| ancestor.record? && !ancestor.settings.abstract }

        # Nil where it is computed.
        def table_name
          return if lineage.any? { |ancestor| ancestor.settings.other_database }

          told = lineage.find { |ancestor| ancestor.settings.table_name }&.settings&.table_name
          return (told if told.is_a?(String)) if told

          concrete_parent ? concrete_parent.table_name : conventional_table_name
        end

        # The model that an association with these options leads to, or nil.
        def target_of(association, options, depth = 0)
          told = options[:class_name] || options[:source_type]
          return class_named(told) if told
          return if options[:polymorphic] || depth > MAX_THROUGH
          return source_of(association, options, depth + 1) if options[:through]

          class_named(inflector.camelize(options[:many] ? inflector.singularize(association) : association))
        end

        protected

        # The model that its association of that name leads to, or nil.
        def associated(association, depth)
          options = lineage.filter_map { |ancestor| ancestor.settings.associations[association] }.first
          options && target_of(association, options, depth)
        end

        private

        def inflector = @application.inflector

        def model(other) = Model.new(other, @application, @project)

        # The modules that its name lies in, innermost first.
        def namespaces
          parts = name.split("::")
          (parts.size - 1).downto(1).map { |count| parts.first(count).join("::") }
        end

        def conventional_table_name
          outer = namespaces.map { |namespace| model(namespace) }
          prefix = (outer + lineage).filter_map { |holder| holder.settings.table_name_prefix }.first || ""
          return unless prefix.is_a?(String)

          holder = outer.first if outer.first&.record? && !outer.first.settings.abstract
          within = holder&.table_name&.then { |table| "#{inflector.singularize(table)}_" }
          "#{prefix}#{within}#{inflector.tableize(inflector.demodulize(name))}"
        end

        def source_of(association, options, depth)
          middle = associated(options[:through].to_s, depth) or return
          sources = options[:source] ? [options[:source].to_s] : [inflector.singularize(association), association]
          sources.filter_map { |source| middle.associated(source, depth) }.first
        end

        def class_named(written)
          return unless written in String | Symbol

          candidates = written.start_with?("::") ? [] : [name, *namespaces].map { |outer| "#{outer}::#{written}" }
          [*candidates, written.to_s.delete_prefix("::")].map { |candidate| model(candidate) }.find(&:record?)
        end
      end
    end
  end
end
