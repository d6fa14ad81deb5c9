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
          routes.routes.each { |route| expand_route(route) if route.node.program == program }
          routes.mounted.each { |mount| define(mount.name, ANYTHING, owner: ROUTE_HELPERS, at: mount.node) if mount.node.program == program }
        end

        private

        def describe(program, routes)
          declare("class ActionDispatch::IntegrationTest\n  include #{ROUTE_HELPERS}\nend")
          mark_described(VIEW)
          %w[*_path *_url].each { |pattern| leave_open(ROUTE_HELPERS, matching: pattern) } unless routes.complete?
          program.root.descendants(Call).each { |call| runs_on(call.block, MAPPER) if call in { name: :draw, block: Block } }
        end

        def expand_route(route)
          define(["#{route.name}_path", "#{route.name}_url"], HELPER, owner: ROUTE_HELPERS, at: route.node) if route.name
          return unless route.controller && route.action

          controller = "#{inflector.camelize(route.controller)}Controller"
          return unless classes.class?(controller)

          refer(route.action_node, name: route.action, owner: controller) if route.action_node&.program == route.node.program
          process = Controllers.process_of(route.action)
          insert(reparse("::#{controller}.allocate.__send__(%{process})", process:), after: route.node)
        end
      end
    end
  end
end
