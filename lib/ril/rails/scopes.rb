# frozen_string_literal: true

require_relative "model_macro"

module RIL
  module Internal
    module Rails
      # +scope+ and +default_scope+. A relation reaches the scopes of its model as it does any class method.
      class Scopes < ModelMacro
        # After these, a relation calculates hashes or has more methods.
        ALTERING = %i[group regroup extending].freeze

        handles :scope, :default_scope, within: RECORD

        def expand(call)
          arguments = Arguments.new(call)
          body = arguments.positional.find { |node| closure?(node) }
          body ||= block_of(call) if call.name == :default_scope
          runs_on(body, Model.relation_of(owner)) if body && declared?(model)
          runs_on(body, "ActiveRecord::Relation") if body && !declared?(model)
          define_scope(call, arguments.names.first || decline, body) if call.name == :scope
        end

        private

        def define_scope(call, named, body)
          is_altered = call.block || body.nil? || body.descendants(Call).any? { |inner| ALTERING.include?(inner.name) }
          return define_for_each_model(named, body, is_altered) if inherited?

          define(named, signature(relation, is_altered), singleton: true, body:, at: named)
        end

        def signature(result, is_altered) = "(*untyped, **untyped) -> #{is_altered ? "(#{result} | untyped)" : result}"

        def inherited? = !declared?(model) || project.descendants(owner).any?

        # The result is a relation of whichever class is asked, so the scope's block is a method of its own.
        def define_for_each_model(named, body, is_altered)
          block = "scope #{named.value}"
          define(block, singleton: true, body:, at: named) if body
          result = is_altered ? "all.extending" : "all"
          define(named, singleton: true, body: reparse("__send__(%{block}, ...); #{result}", block: block.to_sym), at: named)
        end
      end
    end
  end
end
