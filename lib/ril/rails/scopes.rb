# frozen_string_literal: true

require_relative "model_macro"
require_relative "scope_body"

module RIL
  module Internal
    module Rails
      # +scope+ and +default_scope+. A relation reaches the scopes of its model as it does any class method.
      class Scopes < ModelMacro
        handles :scope, :default_scope, within: RECORD

        def expand(call)
          arguments = Arguments.new(call)
          body = arguments.positional.find { |node| closure?(node) }
          body ||= block_of(call) if call.name == :default_scope
          runs_on(body, declared?(model) ? Model.relation_of(owner) : "ActiveRecord::Relation") if body
          define_scope(call, arguments.names.first || decline, body) if call.name == :scope
        end

        private

        def define_scope(call, named, body)
          is_plain = call.block.nil? && !body.nil? && plain?(body)
          return define_for_each_model(named, body, is_plain) if inherited?

          result = is_plain ? relation : "(#{relation} | untyped)"
          define(named, "(*untyped, **untyped) -> #{result}", singleton: true, body:, at: named)
        end

        def plain?(body)
          class_body = ClassBody.new(body.ancestors.select { |node| node in ClassDef | ModuleDef }.first(1))
          ScopeBody.new(class_body, inherited? ? nil : owner).plain?(body)
        end

        def inherited? = !declared?(model) || project.descendants(owner).any?

        # The result is a relation of whichever class is asked, so the scope's block is a method of its own.
        def define_for_each_model(named, body, is_plain)
          block = "scope #{named.value}"
          define(block, singleton: true, body:, at: named) if body
          code = reparse("__send__(%{block}, ...); #{is_plain ? "all" : "all.extending"}", block: block.to_sym)
          define(named, singleton: true, body: code, at: named)
        end
      end
    end
  end
end
