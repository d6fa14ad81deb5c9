# frozen_string_literal: true

require_relative "../ril"

module RIL
  # Makes a call on nil give nil, where it would raise NoMethodError. Calls that nil answers, such as +nil?+ and +to_s+,
  # stay as they are.
  class NilGuard < Rewriter
    def visit_call(node)
      super
      return node unless guard?(node)

      reparse("if nil.equal?(%{receiver}) then nil else %{call} end", receiver: node.receiver, call: node)
    end

    # Whether the call gets a guard.
    def guard?(call)
      case call.receiver
      in Local | InstanceVariable | ClassVariable | GlobalVariable | Constant | Literal(value: nil)
        !nil.respond_to?(call.name)
      else false
      end
    end
  end
end
