# frozen_string_literal: true

require_relative "controllers"
require_relative "rails_macro"

module RIL
  module Internal
    module Rails
      # Routes: their helpers, and the calls of the actions that they lead to.
      class Routing < RailsMacro
        HELPER = "(*untyped, **untyped) -> ::String"
        MAPPER = "ActionDispatch::Routing::Mapper"

        handles_files "config/routes.rb", "config/routes/**/*.rb"

        def expand_program(program)
          routes = application.routes or return
          use_views
          describe(program, routes) if File.basename(File.dirname(path)) == "config"
          written_in(program, routes.routes).each { |route| expand_route(route) }
          written_in(program, routes.mounted).each do |mount|
            define(mount.name, ANYTHING, owner: ROUTE_HELPERS, at: mount.node)
          end
        end

        private

        def written_in(program, entries) = entries.select { |entry| entry.node.program == program }

        def describe(program, routes)
          declare("class ActionDispatch::IntegrationTest\n  include #{ROUTE_HELPERS}\nend")
          mark_described(VIEW)
          %w[*_path *_url].each { |pattern| leave_open(ROUTE_HELPERS, matching: pattern) } unless routes.complete?
          program.root.descendants(Call).each do |call|
            runs_on(call.block, MAPPER) if call in { name: :draw, block: Block }
          end
        end

        def expand_route(route)
          name = route.name
          define(["#{name}_path", "#{name}_url"], HELPER, owner: ROUTE_HELPERS, at: route.node) if name
          return unless route.controller && route.action

          controller = "#{inflector.camelize(route.controller)}Controller"
          reach_action(route, controller) if classes.class?(controller)
        end

        def reach_action(route, controller)
          spelling = route.action_node
          refer(spelling, name: route.action, owner: controller) if spelling&.program == route.node.program
          process = Controllers.process_of(route.action)
          insert(reparse("::#{controller}.allocate.__send__(%{process})", process:), after: route.node)
        end
      end
    end
  end
end
