# frozen_string_literal: true

require_relative "rails_macro"

module RIL
  module Internal
    module Rails
      # Devise writes the helpers for each model from text, so no reading of its code would find them.
      class Devise < RailsMacro
        handles :devise, within: RECORD

        def expand(_call)
          use_views
          scope = inflector.underscore(owner).tr("/", "_")
          define("current_#{scope}", "() -> (::#{owner}? | untyped)", owner: ROUTE_HELPERS)
          define("#{scope}_signed_in?", PREDICATE, owner: ROUTE_HELPERS)
          define(["authenticate_#{scope}!", "#{scope}_session"], ANYTHING, owner: ROUTE_HELPERS)
          leave_open
        end
      end
    end
  end
end
