# frozen_string_literal: true

require_relative "rails_macro"

module RIL
  module Internal
    module Rails
      # The calls with which a controller or a mailer gives methods to its views.
      class HelperCalls < RailsMacro
        FLASH_ENTRY = "() -> (::String | untyped)"

        handles_in [*CONTROLLERS, MAILER], :helper, :helper_method, :add_flash_types

        def expand(call)
          use_views
          arguments = Arguments.new(call)
          case call.name
          when :helper_method then names_in(arguments).each { |named| share_with_views(named) }
          when :add_flash_types then names_in(arguments).each { |named| define_flash_type(named) }
          else include_helpers(call, arguments)
          end
        end

        private

        def share_with_views(named)
          refer(named)
          calls = holders_of(named.value.to_sym).map { |holder| "::#{holder}.allocate.__send__(%{named}, ...)" }
          body = reparse(any_of(calls), named:) if calls.any?
          define(named, owner: VIEW_HELPERS, body:, at: named)
        end

        # The controllers that may answer in different ways. A concern has no instances, so an includer stands for it.
        def holders_of(name)
          below = project.descendants(owner).select { |other| classes.class?(other) }
          overriding = below.select { |other| classes.method_names(other).include?(name) }
          [*(classes.class?(owner) ? owner : below.first), *overriding].uniq
        end

        # Code that gives the result of one of the calls.
        def any_of(calls)
          first, *others = calls
          return first if others.empty?

          "case ::Kernel.rand\n#{others.map { |call| "when ::Kernel.rand then #{call}\n" }.join}else #{first}\nend"
        end

        def define_flash_type(named)
          [nil, VIEW_HELPERS].each { |holder| define(named, FLASH_ENTRY, owner: holder, at: named) }
        end

        def include_helpers(call, arguments)
          reopens(call.block, VIEW_HELPERS) if block_of(call)
          names = Literals.flatten(arguments.positional).map { |node| module_name(node) }
          names.each { |name| add_to_views(name) if classes.module?(name) }
        end

        def module_name(node)
          return node.to_s.delete_prefix("::") if node.is_a?(Constant)

          "#{inflector.camelize(Arguments.data(node).to_s)}Helper"
        end
      end
    end
  end
end
