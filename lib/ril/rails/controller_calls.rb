# frozen_string_literal: true

require_relative "controller_settings"
require_relative "rails_macro"

module RIL
  module Internal
    module Rails
      # The filters and settings in the bodies of controllers and mailers.
      class ControllerCalls < RailsMacro
        # They set options, and define nothing.
        SETTINGS = %i[protect_from_forgery skip_forgery_protection wrap_parameters allow_browser rate_limit default
                      http_basic_authenticate_with content_security_policy content_security_policy_report_only].freeze
        CALLBACKS = [*ControllerSettings::FILTERS, :rescue_from, :layout].freeze
        # Rails runs the filters from this method. The process of each action has those that apply to it, in order.
        TRIGGER = :process_action

        handles_in [*CONTROLLERS, MAILER], *CALLBACKS, *SETTINGS, :with_options

        def expand(call)
          return calls_in(call, CALLBACKS).each { |inner| expand_callback(inner) } unless SETTINGS.include?(call.name)

          runs_on(call.block) if block_of(call)
        end

        private

        def expand_callback(call)
          arguments = Arguments.new(call)
          named = Literals.flatten([*arguments.positional, arguments.options[:with]].compact)
          skipped, called = call.name.start_with?("skip_") ? [named, []] : [[], named]
          (actions_in(arguments) + skipped).each { |node| refer(node) if literal_name?(node) }
          closure_triggers = call.name.match?(/(?:before|around)_action/) ? [TRIGGER, BLOCK_FILTERS] : TRIGGER
          call_back(TRIGGER, call, called + conditions_in(arguments), closure_triggers:)
        end

        def actions_in(arguments) = Literals.flatten(arguments.options.values_at(:only, :except).compact)
      end
    end
  end
end
