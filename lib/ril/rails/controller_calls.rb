# frozen_string_literal: true

require_relative "controller"
require_relative "rails_macro"

module RIL
  module Internal
    module Rails
      # The calls in the bodies of controllers and mailers.
      class ControllerCalls < RailsMacro
        # They set options, and define nothing.
        SETTINGS = %i[protect_from_forgery skip_forgery_protection wrap_parameters allow_browser rate_limit default
                      http_basic_authenticate_with content_security_policy content_security_policy_report_only].freeze
        # Rails runs the filters from this method. The process of each action has those that apply to it, in order.
        TRIGGER = :process_action

        handles_in [*CONTROLLERS, MAILER], *Controller::FILTERS, *SETTINGS, :rescue_from, :layout, :helper, :helper_method

        def expand(call)
          arguments = Arguments.new(call)
          case call.name
          when :helper_method then names_in(arguments).each { |named| share_with_views(named) }
          when :helper then include_helpers(arguments)
          when *SETTINGS then runs_on(call.block) if block_of(call)
          else expand_callback(call, arguments)
          end
        end

        private

        def expand_callback(call, arguments)
          named = [*Literals.flatten(arguments.positional), *arguments.options[:with]]
          is_skip = call.name.start_with?("skip_")
          actions = Literals.flatten(arguments.options.values_at(:only, :except).compact)
          (is_skip ? actions + named : actions).each { |node| refer(node) if node in Literal(value: Symbol | String) }
          call_back(TRIGGER, call, is_skip ? conditions_in(arguments) : named + conditions_in(arguments))
        end

        # A concern has no instances, so one of the classes that include it stands for it.
        def share_with_views(named)
          use_views
          refer(named)
          holder = classes.class?(owner) ? owner : project.descendants(owner).first
          body = holder && reparse("::#{holder}.allocate.__send__(%{named}, ...)", named:)
          define(named, owner: VIEW_HELPERS, body:, at: named)
        end

        def include_helpers(arguments)
          use_views
          Literals.flatten(arguments.positional).each do |node|
            name = node.is_a?(Constant) ? node.to_s : "#{inflector.camelize(Arguments.data(node).to_s)}Helper"
            declare("class #{VIEW}\n  include ::#{name.delete_prefix("::")}\nend") if classes.module?(name.delete_prefix("::"))
          end
        end
      end
    end
  end
end
