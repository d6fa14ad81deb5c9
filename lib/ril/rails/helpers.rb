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
          declare("class #{VIEW}\n  include ::#{name}\nend")
          mark_described(name)
          share_variables_of(CONTROLLERS.first)
          folders = [inflector.underscore(name.delete_suffix("Helper"))]
          render_calls(program.root).each { |call| expand_render(call, "self", folders, in_view: true) }
        end
      end
    end
  end
end
