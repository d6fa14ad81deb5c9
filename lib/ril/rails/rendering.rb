# frozen_string_literal: true

require_relative "rails_macro"
require_relative "render_call"

module RIL
  module Internal
    module Rails
      # Turns the calls of +render+ into calls of templates. Each template is a method of the view, with its locals as
      # keywords.
      module Rendering
        # Code that gives a view, for a controller or a mailer.
        NEW_VIEW = "::#{RailsMacro::VIEW}.allocate".freeze

        def self.method_of(template) = :"template #{template}"

        private

        # Code that renders the template on +view+. The values of +locals+ are nodes.
        def rendering(view, template, locals = {})
          name = Rendering.method_of(template)
          reparse("#{view}.__send__(%{name}, **%{locals})", name:, locals: code_of(locals))
        end

        def find_template(name, folders) = application.templates.find(name, folders)

        def calls_on_self(node, names)
          node.descendants(Call).select { |call| names.include?(call.name) && (call.receiver in nil | SelfValue) }
        end

        def expand_renders(node, folders, in_view:)
          view = in_view ? "self" : NEW_VIEW
          calls_on_self(node, RenderCall::NAMES).each do |call|
            RenderCall.new(call, application, folders, in_view:).targets.each do |target|
              code = target.collection ? rendering_each(view, target) : rendering(view, target.template, target.locals)
              insert(code, after: call)
            end
          end
        end

        def rendering_each(view, target)
          reparse("%{collection}.each { |item| #{view}.__send__(%{name}, **%{locals}, %{local} => item) }",
                  collection: target.collection, name: Rendering.method_of(target.template), local: target.element,
                  locals: code_of(target.locals).merge("#{target.element}_counter": 0))
        end

        def code_of(locals) = locals.transform_values { |node| reparse("%{node}", node:) }
      end
    end
  end
end
