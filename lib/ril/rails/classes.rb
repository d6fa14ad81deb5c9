# frozen_string_literal: true

module RIL
  module Internal
    module Rails
      # The part of a class's ancestors that the macros go by. It stays the same when Rails' own classes become known.
      class Classes
        ROOTS = %w[ActiveRecord::Base ActionController::Base ActionController::API ActionMailer::Base Object].freeze

        # +own+ are the class itself and its ancestors before the +root+, which is nil for a module.
        Lineage = Struct.new(:own, :root)

        def initialize(project)
          @project = project
        end

        def own_ancestors(name) = lineage(name).own

        def exist?(name) = lineage(name).own.any?

        def class?(name) = !lineage(name).root.nil?

        def module?(name) = exist?(name) && !class?(name)

        def below?(name, *roots) = exist?(name) && roots.include?(lineage(name).root)

        private

        def lineage(name)
          @project.remember(:rails_lineage, name) do
            all = @project.ancestors(name)
            own = all.take_while { |ancestor| !ROOTS.include?(ancestor) }
            Lineage.new(own, all[own.size])
          end
        end
      end
    end
  end
end
