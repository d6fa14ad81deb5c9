# frozen_string_literal: true

require_relative "controller"
require_relative "rails_macro"
require_relative "rendering"

module RIL
  module Internal
    module Rails
      # A template is a method of the view. It sees the instance variables of the controllers that may render it.
      class Views < RailsMacro
        include Rendering

        handles_files "app/views/**/*.{erb,jbuilder,builder}"

        def expand_program(program)
          name = application.templates.name_of(path) or return
          return unless rails?

          use_views
          define(Rendering.method_of(name), owner: VIEW, body: program.root)
          lenders_of(name).each { |lender| share_variables_of(lender) }
          expand_renders(program.root, folders_of(name), in_view: true)
        end

        private

        # Other frameworks have app/views too.
        def rails?
          project.remember(:rails?) { [*CONTROLLERS, MAILER].any? { |name| project.descendants(name).any? } }
        end

        def folders_of(name)
          folder = File.dirname(name)
          [folder, *renderer_of(folder)&.folders, "application"].uniq
        end

        def lenders_of(name)
          renderers = application.templates.users_of(name).map { |folder| folder && renderer_of(folder) }
          renderers.all? ? renderers.map(&:name) : [CONTROLLERS.first, MAILER]
        end

        def renderer_of(folder)
          stem = inflector.camelize(folder)
          name = ["#{stem}Controller", stem].find { |class_name| classes.below?(class_name, *CONTROLLERS, MAILER) }
          name && Controller.new(name, application, project)
        end
      end
    end
  end
end
