# frozen_string_literal: true

require_relative "classes"
require_relative "inflector"
require_relative "routes"
require_relative "schema"

module RIL
  module Internal
    module Rails
      # The files of one application or engine. Each is read when it is first asked for, and again when it changes.
      class Application
        MARKERS = %w[config/application.rb config/routes.rb].freeze
        TEMPLATE_ENDINGS = %w[.erb .jbuilder .builder].freeze

        class << self
          def around(path, project) = new(root_of(File.dirname(path), project), project)

          private

          # Without a marker, it is the folder that holds app/.
          def root_of(folder, project)
            project.remember(:rails_root, folder) do
              is_marked = MARKERS.any? { |marker| project.read(File.join(folder, marker)) } unless folder.include?("/app/")
              parent = File.dirname(folder)
              next folder if is_marked
              next if parent == folder

              root_of(parent, project) || (parent if File.basename(folder) == "app")
            end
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
            initializers = paths("config/initializers").select { |path| @project.read(path)&.b&.include?("inflect") }
            Inflector.new(programs(initializers))
          end
        end

        # Nil if the application does not tell.
        def table(name) = schema.table(name)

        # Nil without config/routes.rb.
        def routes
          remember(:routes) do
            program("config/routes.rb")&.then do |main|
              Routes.new(main, inflector) { |name| program("config/routes/#{name}.rb") }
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

        # For a name such as "products/_form".
        def template?(name) = remember(:template?, name) { templates.include?(name) }

        # The name of the template in that file, or nil if that is none of this application's.
        def template_name(path)
          return unless root && path.start_with?(views) && path.end_with?(*TEMPLATE_ENDINGS)

          path.delete_prefix(views).sub(%r{\.[^/]*\z}, "")
        end

        # Whether it is code that runs against today's database, and not a migration, a task or a test.
        def current?(path) = !root.nil? && !path.delete_prefix(root).match?(%r{\A/(?:db|test|spec|script|lib/tasks)/})

        private

        def views = File.join(root, "app/views/")

        def templates = remember(:templates) { paths("app/views").filter_map { |path| template_name(path) }.to_set }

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
