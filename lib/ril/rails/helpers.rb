# frozen_string_literal: true

require_relative "rails_macro"
require_relative "rendering"

module RIL
  module Internal
    module Rails
      # The modules of app/helpers are parts of the view.
      class Helpers < RailsMacro
        include Rendering

        handles_files "app/helpers/**/*_helper.rb"

        def expand_program(program)
          name = inflector.camelize(path.rpartition("/app/helpers/").last.delete_suffix(".rb"))
          return unless classes.module?(name)

          use_views
          add_to_views(name)
          mark_described(name)
          share_variables_of(CONTROLLERS.first)
          expand_renders(program.root, [inflector.underscore(name.delete_suffix("Helper"))], in_view: true)
        end
      end
    end
  end
end
