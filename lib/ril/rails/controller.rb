# frozen_string_literal: true

require_relative "class_body"

module RIL
  module Internal
    module Rails
      # What the bodies of a controller or a mailer, and those of its ancestors, say of its actions.
      class Controller
        FILTER = /\A(?<verb>skip_|prepend_|append_)?(?<stage>before|around|after)_action\z/
        FILTERS = ["", "skip_", "prepend_", "append_"].product(%w[before around after])
                                                      .map { |verb, stage| :"#{verb}#{stage}_action" }.freeze

        # One filter, or the skipping of one. +only+ and +except+ are nil or the names of actions.
        Step = Struct.new(:verb, :stage, :name, :only, :except, :conditional) do
          def applies_to?(action) = (only.nil? || only.include?(action)) && !except&.include?(action)

          def same_filter?(other) = name == other.name && stage == other.stage
        end

        # +layout+ is a name, false, nil if none is told, or Arguments::UNKNOWN.
        Settings = Struct.new(:steps, :layout)

        attr_reader :name

        def initialize(name, application, project)
          @name = name
          @application = application
          @project = project
        end

        # Such as "admin/reports".
        def path = @application.inflector.underscore(name.delete_suffix("Controller"))

        # The folders in which its templates are looked for, nearest first.
        def folders = @folders ||= lineage.select(&:class?).map(&:path)

        # The names of the methods that run before the action, and of those that run after it. Each list is in order.
        def filters_of(action)
          after, before = chain_of(action).partition { |step| step.stage == "after" }
          [before.map(&:name), after.reverse.map(&:name)]
        end

        # The name of its template, or nil.
        def layout
          told = lineage.map { |ancestor| ancestor.settings.layout }.compact.first
          names = told.nil? ? folders : [*(told if told.is_a?(String))]
          names.map { |layout| "layouts/#{layout}" }.find { |template| @application.template?(template) }
        end

        def class? = @application.classes.class?(name)

        protected

        def settings = @project.remember(:controller_settings, name) { read_settings }

        private

        def lineage
          @lineage ||= @application.classes.own_ancestors(name).map { Controller.new(_1, @application, @project) }
        end

        def chain_of(action)
          @steps ||= lineage.reverse.flat_map { |ancestor| ancestor.settings.steps }
          @steps.each_with_object([]) do |step, chain|
            is_skip = step.verb == "skip_"
            chain.reject! { |other| other.same_filter?(step) } unless is_skip && (step.conditional || !step.applies_to?(action))
            next if is_skip || !step.applies_to?(action)

            step.verb == "prepend_" ? chain.unshift(step) : chain.push(step)
          end
        end

        def read_settings
          body = ClassBody.of(@project, name)
          layout = body.calls(:layout).last&.then { |call| Arguments.data(call.arguments.first) }
          Settings.new(body.calls(*FILTERS).flat_map { |call| steps_of(call) }, layout)
        end

        def steps_of(call)
          arguments = Arguments.new(call)
          verb, stage = FILTER.match(call.name).captures
          lists = %i[only except].map { |key| arguments.option(key)&.then { |actions| Array(actions) } }
          is_computed = lists.flatten.include?(Arguments::UNKNOWN)
          lists = lists.map { |actions| actions&.map { |action| action.to_s.to_sym } unless is_computed }
          is_conditional = is_computed || arguments.option?(:if) || arguments.option?(:unless)
          arguments.names.map { |named| Step.new(verb, stage, named.value.to_sym, *lists, is_conditional) }
        end
      end
    end
  end
end
