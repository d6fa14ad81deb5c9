# frozen_string_literal: true

require_relative "application"
require_relative "arguments"

module RIL
  module Internal
    module Rails
      # What the macros for Rails share.
      class RailsMacro < Macro
        RECORD = "ActiveRecord::Base"
        CONTROLLERS = %w[ActionController::Base ActionController::API].freeze
        # The filters that are blocks or lambdas hook this name, and the process of each action sends it.
        BLOCK_FILTERS = :"block filters"
        MAILER = "ActionMailer::Base"
        # Rails makes an anonymous class of view for each controller. This one stands for them all.
        VIEW = "ActionView::ApplicationView"
        VIEW_HELPERS = "ActionView::ControllerHelpers"
        ROUTE_HELPERS = "ActionDispatch::RouteHelpers"
        SIGNATURES = File.join(__dir__, "signatures")
        PREDICATE = "() -> bool"
        WRITER = "(untyped) -> untyped"
        ANYTHING = "(*untyped, **untyped) ?{ (*untyped) -> untyped } -> untyped"

        # What is understood on the parameter of a +with_options+ block.
        SHARING = /\A(?:has_one|has_many|has_and_belongs_to_many|belongs_to|validates?(?:!|_\w+)?|
                   (?:skip_|prepend_|append_)?(?:before|around|after)_\w+)\z/x

        def self.handles_in(classes, *names) = classes.each { |name| handles(*names, within: name) }

        private

        def application = @application ||= Application.around(path, project)

        def classes = application.classes

        def inflector = application.inflector

        def use_rails = use_signatures(SIGNATURES)

        def use_views
          use_rails
          declare <<~RBS
            module #{VIEW_HELPERS} end
            module #{ROUTE_HELPERS} end
            class #{VIEW} < ActionView::Base
              include #{ROUTE_HELPERS}
              include #{VIEW_HELPERS}
            end
          RBS
        end

        # The literal names among the arguments. With others among them, the call counts as not understood.
        def names_in(arguments) = arguments.complete? ? arguments.names : decline

        # The call itself, or for +with_options+ the calls of these names on its parameter.
        def calls_in(call, names)
          return [call] unless call.name == :with_options

          calls = SharedOptions.calls_through(call)
          leave_open unless calls.all? { |inner| SHARING.match?(inner.name) }
          handled = calls.select { |inner| names.include?(inner.name) }
          handled.empty? ? decline : handled
        end

        def literal_name?(node) = (node in Literal(value: Symbol | String))

        def refer_to_symbols(nodes) = nodes.each { |node| refer(node) if node in Literal(value: Symbol) }

        def add_to_views(name) = declare("class #{VIEW}\n  include ::#{name}\nend")

        # The block of the call, unless it passes one on.
        def block_of(call) = (call.block if call.block.is_a?(Block))

        def closure?(node) = (node in Lambda | Call(name: :lambda | :proc, block: Block))

        # The methods that the nodes name, and the closures among them, run whenever one of the +triggers+ is called.
        def call_back(triggers, call, nodes, closure_triggers: triggers)
          symbols = nodes.select { |node| node in Literal(value: Symbol) }
          refer_to_symbols(symbols)
          hook(triggers, sending(symbols)) if symbols.any?
          [*nodes.select { |node| closure?(node) }, *block_of(call)].each { |closure| hook(closure_triggers, closure) }
        end

        def conditions_in(arguments) = Literals.flatten(arguments.options.values_at(:if, :unless).compact)

        # Code that calls each method without arguments.
        def sending(names) = reparse("%{calls}", calls: names.map { |name| reparse("__send__(%{name})", name:) })
      end
    end
  end
end
