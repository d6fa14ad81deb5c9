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
          mark_described if application.routes?
          body = ClassBody.new([node])
          declare_with unless body.class_method?(:with)
          body.visible_methods.each do |method|
            define_action(method) unless body.class_method?(method.name)
            calls_on_self(method, [:mail]).each { |call| expand_mail(call, method.name) }
          end
          expand_renders(node, mailer.folders, in_view: false)
        end

        private

        def mailer = @mailer ||= Controller.new(owner, application, project)

        # What +with+ gives has a class of its own for each mailer, so that it still leads to that mailer.
        def declare_with
          parameterized = "#{owner}::ParameterizedMailer"
          declare <<~RBS
            class #{parameterized} < ::ActionMailer::Parameterized::Mailer end
            class #{owner}
              def self.with: (*untyped, **untyped) -> ::#{parameterized}
            end
          RBS
          forward_missing(parameterized, to: owner, singleton: true)
        end

        def define_action(method)
          name = method.name
          before, after = mailer.filters_of(name).map { |filters| on_new_mailer(filters) }
          templates = [*find_template(name, mailer.folders), *mailer.layouts_of(name)]
          later = templates.map { |template| rendering(NEW_VIEW, template) } + after
          body = reparse("%{before}; allocate.__send__(%{name}, ...); %{later}", before:, name:, later:)
          define(name, DELIVERY, singleton: true, body:, at: method)
        end

        def on_new_mailer(names) = names.map { |name| reparse("allocate.__send__(%{name})", name:) }

        def expand_mail(call, action)
          arguments = Arguments.new(call)
          return unless arguments.option?(:template_name) || arguments.option?(:template_path)

          folders = Array(arguments.option(:template_path) || mailer.folders).grep(String)
          template = find_template(arguments.option(:template_name) || action, folders)
          insert(rendering(NEW_VIEW, template), after: call) if template
        end
      end
    end
  end
end
