# frozen_string_literal: true

# Fits rbs's runtime checker to ril, when the specs run under it.
module SignatureChecker
  # The checker looks a class up by its full name. That fails for a private constant, and then no value has the type.
  module PrivateConstants
    def get_class(type_name)
      const_cache[type_name] ||= [*type_name.namespace.path, type_name.name].reduce(Object, :const_get)
    end
  end

  # A spec of a guard passes what the signature forbids, and has to see the error that the guard raises.
  module Refusals
    def overloaded_call(method, name, call, errors:)
      outcome = call.method_call
      outcome.exception? && outcome.exception.is_a?(RIL::UsageError) ? errors : super
    end
  end

  RBS::Test::TypeCheck.prepend(PrivateConstants, Refusals)
end
