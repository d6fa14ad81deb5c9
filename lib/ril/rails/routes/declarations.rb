# frozen_string_literal: true

require_relative "../arguments"
require_relative "endpoint"

module RIL
  module Internal
    module Rails
      class Routes
        # Adds the routes that one call declares to the table.
        class Declarations
          UNKNOWN = Words::UNKNOWN

          # The options in which a literal may spell the action.
          ACTION_OPTIONS = %i[to action only].freeze

          def initialize(table, call, nesting)
            @table = table
            @call = call
            @nesting = nesting
          end

          def match(paths, options)
            return match_pair(options) if paths.empty?

            # What follows the path and is computed is likely a hash of options.
            @table.incomplete! if options.key?(UNKNOWN) || paths.drop(1).include?(UNKNOWN)
            paths.each_with_index do |path, index|
              add(path, options, @nesting) unless index.positive? && path.equal?(UNKNOWN)
            end
          end

          def root(arguments, options)
            @table.incomplete! if options.key?(UNKNOWN)
            nesting = @nesting.level == :resources ? @nesting.on(:root) : @nesting
            add("/", { as: :root, to: arguments.first }.merge(options), nesting)
          end

          def direct(arguments, _options)
            @table.add(Words.text(arguments.first), chosen: true, node: @call)
          end

          # The standard actions of the resource, each with its level.
          def standard(actions)
            actions.each { |action, level| add(action.to_sym, {}, @nesting.on(level)) }
          end

          private

          # In <tt>get "path" => target</tt>, a string without a "#" is the controller.
          def match_pair(options)
            path, target = options.find { |key, _value| !key.is_a?(Symbol) }
            return @table.incomplete! unless path

            role = target.is_a?(String) && !target.include?("#") ? :controller : :to
            role = :action if target.is_a?(Symbol)
            match([path], options.except(path).merge(role => target))
          end

          def add(path, options, nesting)
            endpoint = Endpoint.new(path, options, nesting)
            action = endpoint.action
            @table.add(endpoint.name, chosen: endpoint.chosen_name?, controller: endpoint.controller, action:,
                                      node: @call, action_node: action && spelling_of(action))
          end

          def spelling_of(action)
            @literals ||= Literals.flatten(action_arguments).select { |node| node in Literal(value: String | Symbol) }
            @literals.find { |node| Text.utf8(node.value).split(%r{[#/]}).last&.tr("-", "_") == action }
          end

          # The arguments that may spell an action. The path comes last, as any option overrides it.
          def action_arguments
            arguments = Arguments.new(@call)
            targets = arguments.pairs.filter_map { |key, value| value if target_key?(key) }
            return targets if @call.name in :resources | :resource

            targets + arguments.positional + arguments.pairs.map(&:first).first(1)
          end

          def target_key?(key) = (key in Literal(value: Symbol)) ? ACTION_OPTIONS.include?(key.value) : true
        end
      end
    end
  end
end
