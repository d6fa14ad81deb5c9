# frozen_string_literal: true

module RIL
  module Internal
    module Rails
      # The templates of one application. The name of one is such as "products/_form".
      class Templates
        ENDINGS = %w[.erb .jbuilder .builder].freeze
        # A string that may name a template in another folder.
        PATH_IN_QUOTES = %r{["']/?(\w+(?:/\w+)+)[\w.]*["']}n
        RENDERERS = %w[controllers helpers mailers views].freeze

        # +root+ is nil outside an application.
        def initialize(root, project)
          @root = root
          @project = project
        end

        def exist?(name) = remember(:exist?, name) { names.include?(name) }

        # The name of the template in that file, or nil if that is none of this application's.
        def name_of(path)
          views = "#{@root}/app/views/"
          return unless @root && path.start_with?(views) && path.end_with?(*ENDINGS)

          path.delete_prefix(views).sub(%r{\.[^/]*\z}, "")
        end

        # A name with a slash is looked for from the top, and another in the folders. +prefix+ is "_" for a partial.
        def find(name, folders, prefix = "")
          return unless name in String | Symbol

          folder, _, last = Text.utf8(name).delete_prefix("/").sub(%r{\.[^/]*\z}, "").rpartition("/")
          candidates = (folder.empty? ? folders : [folder]).map { |place| "#{place}/#{prefix}#{last}" }
          candidates.find { |candidate| exist?(candidate) }
        end

        # The folders of the controllers and mailers that may render the template: its own, and those of the files that
        # spell its full name. Nil stands for any, as where a helper does.
        def users_of(name) = remember(:users, name) { reach(name, Set[name]).uniq }

        private

        def names = remember(:names) { paths("views").filter_map { |path| name_of(path) }.to_set }

        def reach(name, seen)
          users = mentions.fetch(name.sub(%r{/_(?=[^/]*\z)}, "/"), []).flat_map do |path|
            template = name_of(path) or next [folder_of_class(path)]
            seen.add?(template) ? reach(template, seen) : []
          end
          [File.dirname(name), *users]
        end

        def folder_of_class(path)
          inner = path.delete_prefix("#{@root}/app/")
          inner[%r{\Acontrollers/(.+)_controller\.rb\z}, 1] || inner[%r{\Amailers/(.+)\.rb\z}, 1]
        end

        # The files that spell each name.
        def mentions
          remember(:mentions) do
            files = RENDERERS.flat_map { |folder| paths(folder) }
            pairs = files.flat_map { |path| mentioned_in(path).product([path]) }
            pairs.group_by(&:first).transform_values { |group| group.map(&:last) }
          end
        end

        def mentioned_in(path) = remember(:mentioned, path) { @project.read(path).to_s.b.scan(PATH_IN_QUOTES).flatten }

        def paths(folder) = @root ? @project.paths(File.join(@root, "app", folder)) : []

        def remember(*key, &) = @project.remember(:rails_templates, @root, *key, &)
      end
    end
  end
end
