# frozen_string_literal: true

require_relative "controller"
require_relative "rails_macro"
require_relative "rendering"

module RIL
  module Internal
    module Rails
      # <tt>Mailer.note</tt> calls the instance method +note+, and renders its view.
      class Mailers < RailsMacro
        include Rendering

        DELIVERY = "(*untyped, **untyped) -> ::ActionMailer::MessageDelivery"

        handles_classes within: MAILER

        def expand_class(node)
          use_views
          declare("class #{MAILER}\n  include #{ROUTE_HELPERS}\nend")
          body = ClassBody.new([node])
          body.visible_methods.each { |method| define_action(method) unless body.class_method?(method.name) }
        end

        private

        def mailer = @mailer ||= Controller.new(owner, application, project)

        def define_action(method)
          before, = mailer.filters_of(method.name)
          steps = before.map { |name| reparse("allocate.__send__(%{name})", name:) }
          templates = [find_template(method.name, mailer.folders), mailer.layout].compact
          body = reparse("%{steps}; allocate.__send__(%{name}, ...); %{views}",
                         steps:, name: method.name, views: templates.map { |template| rendering(new_view, template) })
          define(method.name, DELIVERY, singleton: true, body:, at: method)
        end
      end
    end
  end
end
