# frozen_string_literal: true

module RIL
  module Internal
    module Rails
      class Routes
        # Judges the code in a routes file that is no part of the router's DSL.
        module ForeignCalls
          HARMLESS = %i[
            default_url_options default_url_options= resources_path_names resolve redirect require require_relative
            lambda proc puts warn raise
          ].freeze

          class << self
            # The block of <tt>Rails.application.routes.draw</tt>.
            def application_routes?(step) = route_set?(step) && !engine_routes?(step)

            # "Blog::Engine" for <tt>Blog::Engine.routes.draw</tt>, or else nil.
            def engine_of(step) = (receiver_of(receiver_of(step.call)).to_s.delete_prefix("::") if engine_routes?(step))

            # Whether the call may declare helpers whose names cannot be read here.
            def may_declare?(step)
              return false if HARMLESS.include?(step.name)
              return true if engine_routes?(step) || step.call.arguments.any? { |node| node.resolve.is_a?(SelfValue) }

              !step.used? && (step.on_self? || step.name.match?(/routes?\z/))
            end

            # Whether the block may hold routes of the application, as that of <tt>authenticate :user do</tt> does.
            def may_wrap_routes?(step)
              !step.block.nil? && !step.used? && !HARMLESS.include?(step.name) && !engine_routes?(step)
            end

            # The names of the calls that may run any number of times.
            def names_in_while_loops(program)
              program.root.descendants(While).flat_map { |node| node.descendants(Call) }.map(&:name)
            end

            private

            def route_set?(step)
              (step.name in :draw | :append | :prepend) && (receiver_of(step.call) in Call(name: :routes))
            end

            def engine_routes?(step)
              route_set?(step) && (receiver_of(receiver_of(step.call)) in Constant(name: /Engine\z/))
            end

            def receiver_of(call) = call.receiver&.resolve
          end
        end
      end
    end
  end
end
