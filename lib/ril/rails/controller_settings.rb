# frozen_string_literal: true

require_relative "class_body"

module RIL
  module Internal
    module Rails
      # What the bodies of one controller, mailer or concern say about filters and layouts, as plain data.
      class ControllerSettings
        FILTER = /\A(?<verb>skip_|prepend_|append_)?(?<stage>before|around|after)_action\z/
        FILTERS = ["", "skip_", "prepend_", "append_"].product(%w[before around after])
                                                      .map { |verb, stage| :"#{verb}#{stage}_action" }.freeze

        # +only+ and +except+ are nil or the names of actions. +conditional+ says that something else decides too.
        Limits = Struct.new(:only, :except, :conditional) do
          def allow?(action) = (only.nil? || only.include?(action)) && !except&.include?(action)
        end

        # One filter, or the skipping of one.
        Filter = Struct.new(:verb, :stage, :name, :limits) do
          def skip? = verb == "skip_"

          # Whether it takes the other out of the action's chain. A filter that is declared again replaces the first.
          def removes?(other, action)
            return false unless name == other.name && stage == other.stage

            !skip? || (limits.allow?(action) && !limits.conditional)
          end
        end

        # +names+ are the layouts that it may choose. +chooser+ is the method that does so, or nil. +optional+ says
        # that it may leave the choice to the convention.
        Layout = Struct.new(:names, :chooser, :optional, :limits)

        # +layout+ is nil if none is told.
        Values = Struct.new(:filters, :layout)

        def self.of(name, project)
          project.remember(:controller_settings, name) { new(ClassBody.of(project, name)).values }
        end

        def initialize(body)
          @body = body
        end

        def values
          layout = @body.calls(:layout).last&.then { |call| layout_of(Arguments.new(call)) }
          Values.new(@body.calls(*FILTERS).flat_map { |call| filters_of(call) }, layout)
        end

        private

        def filters_of(call)
          arguments = Arguments.new(call)
          verb, stage = FILTER.match(call.name).captures
          arguments.names.map { |named| Filter.new(verb, stage, named.value.to_sym, limits_of(arguments)) }
        end

        def limits_of(arguments)
          lists = %i[only except].map { |key| arguments.option(key)&.then { |actions| Array(actions) } }
          return Limits.new(nil, nil, true) if lists.flatten.include?(Arguments::UNKNOWN)

          only, except = lists.map { |actions| actions&.map { |action| action.to_s.to_sym } }
          Limits.new(only, except, arguments.option?(:if) || arguments.option?(:unless) || !arguments.complete?)
        end

        def layout_of(arguments)
          limits = limits_of(arguments)
          case (told = arguments.positional.first)
          in Literal(value: String => name) then Layout.new([name], nil, false, limits)
          in Literal(value: false) then Layout.new([], nil, false, limits)
          in Literal(value: Symbol => name)
            Layout.new(strings_in(@body.instance_method_named(name)), name, true, limits)
          else Layout.new(strings_in(told), nil, true, limits)
          end
        end

        def strings_in(code) = code ? code.descendants(Literal).map(&:value).grep(String) : []
      end
    end
  end
end
