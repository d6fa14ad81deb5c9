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
          written = ClassBody.new([node]).visible_methods.map(&:name)
          (written | application.actions(controller.path)).each { |action| define_process(action) }
          render_calls(node).each { |call| expand_render(call, new_view, controller.folders, in_view: false) }
        end

        private

        def controller = @controller ||= Controller.new(owner, application, project)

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
          templates = [find_template(action, controller.folders), @layout ||= controller.layout].compact
          steps = [sending([*before, action]), *templates.map { |template| rendering(new_view, template) }]
          steps << sending(after) if after.any?
          define(Controllers.process_of(action), body: reparse("%{steps}", steps:))
        end
      end
    end
  end
end
