# frozen_string_literal: true

# Usage: bin/ril run -r examples/nil_guard.rb -- ruby examples/samples/greeter/main.rb
require "ril"

# Skips each call on nil, and says so. RIL::NilGuard and RIL::SelectiveNilGuard do the same in silence.
class NoisyNilGuard < RIL::Rewriter
  def visit_call(node)
    super
    return node unless node.receiver.is_a?(RIL::Local) && !nil.respond_to?(node.name)

    note = "#{File.basename(node.program.path)}:#{node.line}: skipped #{node.name} on nil"
    reparse("if %{receiver}.nil? then warn(%{note}) else %{call} end", receiver: node.receiver, note:, call: node)
  end
end
