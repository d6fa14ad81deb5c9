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
          when :helper_method then Literals.flatten(arguments.positional).each { |node| share_with_views(node) }
          when :add_flash_types then names_in(arguments).each { |named| define_flash_type(named) }
          else include_helpers(call, arguments)
          end
        end

        private

        # The node is a name or a method's definition, unless it is computed.
        def share_with_views(node)
          return define_helper(node.name, node.name_location) if node.is_a?(Def)
          return leave_open(VIEW_HELPERS) unless literal_name?(node)

          refer(node)
          define_helper(node.value.to_sym, node)
        end

        def define_helper(name, place)
          calls = holders_of(name).map { |holder| "::#{holder}.allocate.__send__(%{name}, ...)" }
          body = reparse(any_of(calls), name:) if calls.any?
          define(name, owner: VIEW_HELPERS, body:, at: place)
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
          Literals.flatten(arguments.positional).each do |node|
            next if node in Literal(value: :all)

            name = module_names(node).find { |candidate| classes.module?(candidate) }
            name ? add_to_views(name) : leave_open(VIEW_HELPERS)
          end
        end

        # The full names that the argument may stand for, nearest first.
        def module_names(node)
          return ["#{inflector.camelize(node.value.to_s)}Helper"] if literal_name?(node)

          node.is_a?(Constant) ? classes.meanings_of(node.to_s, owner) : []
        end
      end
    end
  end
end
