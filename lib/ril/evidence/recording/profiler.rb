# frozen_string_literal: true

require_relative "../profile/dynamic_calls"

module RIL
  module Internal
    class Recording
      # Makes each dynamic call tell the probe what it is given.
      class Profiler < Rewriter
        def initialize(profiling)
          super()
          @profiling = profiling
        end

        def rewrite(program)
          @profiling.add_file(program.path, program.source)
          super
        end

        def visit_call(node)
          super
          kind = DynamicCalls.kind_of(node) or return node
          site = @profiling.site(node.program.path, *DynamicCalls.place_of(node))
          return reparse("%{note}; %{call}", note: note(site, node, kind), call: node) unless kind == :file

          name = node.arguments.first
          reparse("result = %{call}; ::RIL::Probe.loaded(#{site}, %{name}); result", call: node, name:)
        end

        def visit_def(node)
          super
          name = missing_name(node) or return node
          first = node.body.first
          note = reparse('::RIL::Probe.missing("method_missing", %{name})', name:)
          @ril_edits[first] = [note.encoded, *@ril_edits.fetch(first, [first])]
          node
        end

        # Only for a name that +method_missing+ answers is a direct call of it the same as the failed lookup.
        def visit_return(node)
          name = missing_name(node.ancestors.find { _1 in Def | Block }) or return node
          [reparse('::RIL::Probe.missing("method_missing answered", %{name})', name:), node]
        end

        private

        def missing_name(node)
          first = node.parameters.first if node in Def(name: :method_missing)
          first.variable if (first in Parameter(role: :required | :rest)) && DynamicCalls.readable?(first.variable)
        end

        def note(site, call, kind)
          first = call.arguments.first
          if first.is_a?(Splat)
            reparse("::RIL::Probe.#{kind == :attributes ? "note" : "note_first"}(#{site}, %{all})", all: first.value)
          else
            reparse("::RIL::Probe.note(#{site}, %{all})", all: DynamicCalls.names_of(call, kind))
          end
        end
      end
    end
  end
end
