# frozen_string_literal: true

require_relative "controller"
require_relative "rails_macro"
require_relative "rendering"

module RIL
  module Internal
    module Rails
      # A template is a method of the view. It sees the instance variables of the controller that its folder is named after.
      class Views < RailsMacro
        include Rendering

        handles_files "app/views/**/*.{erb,jbuilder,builder}"

        def expand_program(program)
          name = application.template_name(path) or return
          return unless rails?

          use_views
          define(Rendering.method_of(name), owner: VIEW, body: program.root)
          folder = File.dirname(name)
          renderer = renderer_of(folder)
          (renderer ? [renderer.name] : [CONTROLLERS.first, MAILER]).each { |lender| share_variables_of(lender) }
          folders = [folder, *renderer&.folders, "application"].uniq
          render_calls(program.root).each { |call| expand_render(call, "self", folders, in_view: true) }
        end

        private

        # Other frameworks have app/views too.
        def rails? = project.remember(:rails?) { [*CONTROLLERS, MAILER].any? { |name| project.descendants(name).any? } }

        def renderer_of(folder)
          stem = inflector.camelize(folder)
          name = ["#{stem}Controller", stem].find { |class_name| classes.below?(class_name, *CONTROLLERS, MAILER) }
          name && Controller.new(name, application, project)
        end
      end
    end
  end
end
