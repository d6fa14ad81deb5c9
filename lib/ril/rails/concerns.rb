# frozen_string_literal: true

require_relative "class_body"
require_relative "rails_macro"

module RIL
  module Internal
    module Rails
      # The blocks of ActiveSupport::Concern.
      class Concerns < RailsMacro
        handles :included, :prepended, :class_methods

        def expand(call)
          block = block_of(call)
          decline unless block && owner && concern?
          return runs_for_includers(block) unless call.name == :class_methods

          declare("module #{owner}::ClassMethods end")
          reopens(block, "#{owner}::ClassMethods")
        end

        private

        def concern?
          mixins = ClassBody.of(project, owner).calls(:extend).flat_map(&:arguments)
          mixins.any? { |mixin| mixin.resolve in Constant(name: :Concern) }
        end
      end
    end
  end
end
