# frozen_string_literal: true

require_relative "controller"
require_relative "rails_macro"
require_relative "rendering"

module RIL
  module Internal
    module Rails
      # A controller: how each action is run, and what it renders.
      class Controllers < RailsMacro
        include Rendering

        # The method that runs the filters, the action and its template. Routes lead to it.
        def self.process_of(action) = :"process #{action}"

        CONTROLLERS.each { |name| handles_classes within: name }

        def expand_class(node)
          use_views
          declare_helpers
          mark_described if application.routes?
          actions_of(node).each { |action| define_process(action) }
          expand_renders(node, controller.folders, in_view: false)
        end

        private

        def controller = @controller ||= Controller.new(owner, application, project)

        def actions_of(node)
          ClassBody.new([node]).visible_methods.map(&:name) | application.actions(controller.path)
        end

        def declare_helpers
          declare <<~RBS
            class ActionController::Base
              include #{ROUTE_HELPERS}
              def view_context: () -> #{VIEW}
              def helpers: () -> #{VIEW}
            end
            class ActionController::API
              include #{ROUTE_HELPERS}
            end
          RBS
        end

        def define_process(action)
          before, after = controller.filters_of(action)
          templates = [*find_template(action, controller.folders), *controller.layouts_of(action)]
          steps = [sending([BLOCK_FILTERS, *before, action, *controller.layout_chooser_of(action)])]
          steps += templates.map { |template| rendering(NEW_VIEW, template) }
          steps << sending(after) if after.any?
          define(Controllers.process_of(action), body: reparse("%{steps}", steps:))
        end
      end
    end
  end
end
