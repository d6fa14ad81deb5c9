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

        # The values of a setting that is a list, from the whole lineage.
        def all_of(setting) = lineage.flat_map { |ancestor| ancestor.settings[setting].to_a }

        # The nearest value of a setting, or nil.
        def nearest(setting) = lineage.map { |ancestor| ancestor.settings[setting] }.compact.first

        def concrete? = record? && !settings.abstract

        # The nearest superclass that is a model and is not abstract.
        def concrete_parent = lineage.find { |ancestor| ancestor.name != name && ancestor.concrete? }

        # Nil where it is computed.
        def table_name
          return if lineage.any? { |ancestor| ancestor.settings.other_database }

          told = nearest(:table_name)
          return (told if told.is_a?(String)) if told

          concrete_parent ? concrete_parent.table_name : conventional_table_name
        end

        # The models that a body of this class or concern is run for.
        def declarers
          includers = record? ? [] : @project.descendants(name).map { |other| model(other) }.select(&:record?)
          includers.empty? ? [self] : includers
        end

        # The model that an association with these options leads to, or nil.
        def target_of(association, options, depth = 0)
          told = options[:class_name] || options[:source_type]
          return class_named(told) if told
          return if options[:polymorphic] || depth > MAX_THROUGH
          return source_of(association, options, depth + 1) if options[:through]

          class_named(inflector.camelize(options[:many] ? inflector.singularize(association) : association))
        end

        # The model that this class means by a name, or nil.
        def class_named(written)
          return unless written in String | Symbol

          candidates = written.start_with?("::") ? [] : [name, *namespaces].map { |outer| "#{outer}::#{written}" }
          [*candidates, written.to_s.delete_prefix("::")].map { |candidate| model(candidate) }.find(&:record?)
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
          prefix = affix(:table_name_prefix) { |namespace| engine_prefix(namespace) }
          suffix = affix(:table_name_suffix) { nil }
          return unless prefix.is_a?(String) && suffix.is_a?(String)

          word = inflector.underscore(inflector.demodulize(name))
          word = inflector.pluralize(word) unless nearest(:pluralize_table_names) == false
          "#{prefix}#{holder_prefix}#{word}#{suffix}"
        end

        # That of a namespace comes before that of the class. The block gives what a namespace has without saying so.
        def affix(setting)
          told = namespaces.filter_map { |namespace| model(namespace).settings[setting] || yield(namespace) }
          told.first || nearest(setting) || ""
        end

        def engine_prefix(namespace)
          is_isolated = @application.classes.isolated_engine?("#{namespace}::Engine")
          "#{inflector.underscore(namespace).tr("/", "_")}_" if is_isolated
        end

        # Shop::Jar has the table "shop_jars" if Shop is a model too.
        def holder_prefix
          holder = namespaces.first&.then { |namespace| model(namespace) }
          holder.table_name&.then { |table| "#{inflector.singularize(table)}_" } if holder&.concrete?
        end

        def source_of(association, options, depth)
          middle = associated(options[:through].to_s, depth) or return
          sources = options[:source] ? [options[:source].to_s] : [inflector.singularize(association), association]
          sources.filter_map { |source| middle.associated(source, depth) }.first
        end
      end
    end
  end
end
