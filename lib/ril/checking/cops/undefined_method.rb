# frozen_string_literal: true

module RIL
  module Cops
    # Reports a call of a method that the receiver does not have. It is off by default, since it loads the project.
    #
    # Such a call raises `NoMethodError`. The cop speaks only when it knows every class that the receiver may have, and
    # none of them has the method. All their ancestors must be known, with no `method_missing` and no methods under
    # computed names. It is silent about a method that the code tests for or rescues, and about `nil`.
    #
    #     class Kettle
    #       def boil = :hot
    #     end
    #     Kettle.new.boyl # offense
    class UndefinedMethod < Cop
      include Internal::CallCheck

      MSG = "Undefined method `%<name>s` for %<receivers>s."
      # What libraries give to every object. A name in capitals is a conversion such as `URI`, or a constant.
      LENT = /\A(?:[A-Z]|(?:to_json|as_json|to_yaml|to_param|to_query|pretty_\w+|pp|y|jj?|gem|blank\?|present\?|
              presence|try!?|in\?|deep_dup|duplicable\?|instance_values|should(?:_not)?|stub|must_\w+|wont_\w+)\z)/x
      private_constant :LENT

      private

      def message_for(mistake)
        name = mistake.name
        return if mistake.complaint || LENT.match?(name)
        return if mistake.core_ancestors.any? { |ancestor| native?(ancestor.name, ancestor.singleton, name) }

        format(MSG, name:, receivers: mistake.receivers.join(" | "))
      end

      # The signatures of Ruby's core lack some of its methods, so the running Ruby is asked too.
      def native?(owner, singleton, name)
        return true unless Object.const_defined?(owner)

        holder = Object.const_get(owner).then { singleton ? _1.singleton_class : _1 }
        [holder, TOPLEVEL_BINDING.receiver.singleton_class].first(owner == "Object" && !singleton ? 2 : 1).any? do |it|
          it.method_defined?(name) || it.private_method_defined?(name)
        end
      end
    end
  end
end
