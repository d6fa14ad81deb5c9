# frozen_string_literal: true

require_relative "words"

module RIL
  module Internal
    module Rails
      class Routes
        # Works out the name, the controller and the action of one route.
        class Endpoint
          UNKNOWN = Words::UNKNOWN

          # Within a resource, these add nothing to the name of a helper.
          IMPLIED_ACTIONS = %w[index show new create update destroy].freeze
          ACTION_LEVELS = %i[collection member new].freeze

          # A path without parameters can give a name. With a slash inside, it can also stand for "controller#action".
          PLAIN_PATH = %r{\A[\w/-]+\z}
          CONTROLLER_AND_ACTION = %r{\A/?[\w-]+/[\w/-]+\z}

          # +path+ is a String, the Symbol of an action, or UNKNOWN.
          def initialize(path, options, nesting)
            @path = path
            @options = options
            @nesting = ACTION_LEVELS.include?(options[:on]) ? nesting.on(options[:on]) : nesting.for_route
          end

          def chosen_name? = @options.key?(:as)

          # A String, nil for a route without helpers, or UNKNOWN.
          def name
            return UNKNOWN if @options[:on].equal?(UNKNOWN)
            return chosen_name if chosen_name?
            return if plain_path.nil? && @nesting.resource

            implied = ACTION_LEVELS.include?(@nesting.level) && IMPLIED_ACTIONS.include?(plain_path)
            @nesting.helper(implied ? nil : Words.from_path(plain_path))
          end

          # A route that names no controller goes to the one that is named as its module is.
          def controller
            own = Words.text(target.first)
            absolute = own.is_a?(String) && own.start_with?("/")
            path = absolute ? own.delete_prefix("/") : Words.join([@nesting.folder, own], "/")
            path if path.is_a?(String)
          end

          def action
            own = Words.text(target.last)
            own if own.is_a?(String)
          end

          private

          def chosen_name = @options[:as] ? @nesting.helper(Words.from_path(Words.text(@options[:as]))) : nil

          def plain_path
            text = Words.text(@path)
            text if text.equal?(UNKNOWN) || PLAIN_PATH.match?(text)
          end

          # The controller and the action. A redirect and a Rack application have neither.
          def target
            @target ||= case (to = destination)
                        when nil then [default_controller, default_action]
                        when /#/ then [to[/\A[^#]+/] || default_controller, to[/#\K.+/] || default_action]
                        when Array then to
                        when String, Symbol then [default_controller, to]
                        else [UNKNOWN, UNKNOWN]
                        end
          end

          def destination
            to = @options[:to] || @nesting.to
            return to if to

            # When the blocks around a route give both, they win over its own options.
            return [@nesting.controller, @nesting.action] if @nesting.controller && @nesting.action

            spelled_by_path if @path.is_a?(String) && !@options[:action]
          end

          def spelled_by_path
            path = @path.delete_suffix("(.:format)")
            return unless CONTROLLER_AND_ACTION.match?(path)

            controller, _slash, action = path.delete_prefix("/").tr("-", "_").rpartition("/")
            "#{controller}##{action}"
          end

          def default_controller = @options[:controller] || @nesting.controller

          def default_action
            given = @options[:action] || @nesting.action
            return given if given

            plain_path.tr("-", "_") if plain_path.is_a?(String) && !plain_path.include?("/")
          end
        end
      end
    end
  end
end
