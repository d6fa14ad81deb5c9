# frozen_string_literal: true

require_relative "controller_settings"

module RIL
  module Internal
    module Rails
      # What the bodies of a controller or a mailer, and those of its ancestors, say of its actions.
      class Controller
        attr_reader :name

        def initialize(name, application, project)
          @name = name
          @application = application
          @project = project
        end

        # Such as "admin/reports".
        def path = @application.inflector.underscore(name.delete_suffix("Controller"))

        # The folders in which its templates are looked for, nearest first.
        def folders = @folders ||= lineage.select(&:class?).map(&:path)

        # The names of the methods that run before the action, and of those that run after it. Each list is in order.
        def filters_of(action)
          after, before = chain_of(action).partition { |filter| filter.stage == "after" }
          [before.map(&:name), after.reverse.map(&:name)]
        end

        # The names of the templates that may be the layout of the action.
        def layouts_of(action)
          told = told_layout(action)
          chosen = told ? existing_layouts(told.names) : []
          told.nil? || told.optional ? chosen | existing_layouts(folders).first(1) : chosen
        end

        # The name of the method that chooses the layout of the action, or nil.
        def layout_chooser_of(action) = told_layout(action)&.chooser

        def class? = @application.classes.class?(name)

        private

        def lineage
          @lineage ||= @application.classes.own_ancestors(name).map { Controller.new(_1, @application, @project) }
        end

        def settings = @settings ||= lineage.map { |ancestor| ControllerSettings.of(ancestor.name, @project) }

        def told_layout(action)
          nearest = settings.filter_map(&:layout).first
          nearest if nearest&.limits&.allow?(action)
        end

        def existing_layouts(names)
          templates = names.map { |layout| "layouts/#{layout.delete_prefix("layouts/")}" }
          templates.select { |template| @application.templates.exist?(template) }
        end

        def chain_of(action)
          settings.reverse.flat_map(&:filters).each_with_object([]) do |filter, chain|
            chain.reject! { |other| filter.removes?(other, action) }
            next if filter.skip? || !filter.limits.allow?(action)

            filter.verb == "prepend_" ? chain.unshift(filter) : chain.push(filter)
          end
        end
      end
    end
  end
end
