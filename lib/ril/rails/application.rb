# frozen_string_literal: true

require_relative "classes"
require_relative "inflector"
require_relative "routes"
require_relative "schema"
require_relative "templates"

module RIL
  module Internal
    module Rails
      # The files of one application or engine. Each is read when it is first asked for, and again when it changes.
      class Application
        MARKERS = %w[config/application.rb config/routes.rb].freeze

        class << self
          def around(path, project) = new(root_of(File.dirname(path), project), project)

          private

          # Without a marker, it is the folder that holds app/.
          def root_of(folder, project)
            project.remember(:rails_root, folder) do
              next folder if marked?(folder, project)

              parent = File.dirname(folder)
              next if parent == folder

              root_of(parent, project) || (parent if File.basename(folder) == "app")
            end
          end

          def marked?(folder, project)
            !folder.include?("/app/") && MARKERS.any? { |marker| project.read(File.join(folder, marker)) }
          end
        end

        # Nil for a file that is in no application.
        attr_reader :root

        def initialize(root, project)
          @root = root
          @project = project
        end

        def classes = @classes ||= Classes.new(@project)

        def inflector
          remember(:inflector) do
            initializers = paths("config/initializers").select { |path| @project.read(path).to_s.b.include?("inflect") }
            Inflector.new(programs(initializers))
          end
        end

        # Nil if the application does not tell.
        def table(name) = schema.table(name)

        # Nil without config/routes.rb.
        def routes
          remember(:routes) do
            program("config/routes.rb")&.then do |main|
              Routes.new(main, inflector, engines: engines_in(main)) { |name| program("config/routes/#{name}.rb") }
            end
          end
        end

        def routes? = remember(:routes?) { !routes.nil? }

        # The names of those that routes lead to, for a controller such as "admin/reports".
        def actions(controller)
          remember(:actions, controller) do
            routes&.routes.to_a.filter_map { |route| route.action&.to_sym if route.controller == controller }.uniq
          end
        end

        def templates = @templates ||= Templates.new(root, @project)

        # Whether it is code that runs against today's database, and not a migration, a task or a test.
        def current?(path) = !root.nil? && !path.delete_prefix(root).match?(%r{\A/(?:db|test|spec|script|lib/tasks)/})

        private

        # An application may add to the routes of an engine too, but the engine's controllers are not its own.
        def engines_in(routes)
          return {} if program("config/application.rb")

          names = routes.root.descendants(Constant).map { |constant| constant.to_s.delete_prefix("::") }
          names.grep(/Engine\z/).to_h do |name|
            [name, (inflector.underscore(name.delete_suffix("::Engine")) if classes.isolated_engine?(name))]
          end
        end

        def schema
          remember(:schema) do
            sql = root && File.join(root, "db/structure.sql")
            if (ruby = program("db/schema.rb")) then Schema.from_ruby(ruby)
            elsif sql && (text = @project.read(sql)) then Schema.from_sql(sql, text)
            else
              Schema.from_migrations(programs(paths("db/migrate")))
            end
          end
        end

        def program(name) = root && @project.program(File.join(root, name))

        def programs(paths) = paths.select { |path| path.end_with?(".rb") }.filter_map { |path| @project.program(path) }

        def paths(folder) = root ? @project.paths(File.join(root, folder)) : []

        def remember(*key, &) = @project.remember(:rails, root, *key, &)
      end
    end
  end
end
