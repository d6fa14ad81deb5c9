# frozen_string_literal: true

require_relative "class_body"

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

        # Those of the instance methods that its own bodies define.
        def method_names(name)
          @project.remember(:rails_methods, name) { ClassBody.of(@project, name).methods_written.to_set(&:name) }
        end

        # The full names that a constant may have where it is written in that class, nearest first.
        def meanings_of(written, name)
          return [written.delete_prefix("::")] if written.start_with?("::")

          parts = name.split("::")
          outer = parts.size.downto(1).map { |count| parts.first(count).join("::") }
          [*(outer | own_ancestors(name)).map { |holder| "#{holder}::#{written}" }, written]
        end

        def isolated_engine?(name)
          @project.remember(:rails_isolated, name) { ClassBody.of(@project, name).calls(:isolate_namespace).any? }
        end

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
