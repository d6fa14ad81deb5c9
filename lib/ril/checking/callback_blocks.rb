# frozen_string_literal: true

module RIL
  module Internal
    # The blocks that a call runs because a macro has made a method or a callback of them, as in
    # <tt>after_save { ... }</tt>. Such a callee has no scope, and stands at the macro's call.
    class CallbackBlocks
      def initialize(project)
        @project = project
        @paths = project.paths.to_set
        @by_callee = {}.compare_by_identity
        @macro_calls = {}
      end

      def run_by(call) = @project.callees(call).flat_map { |callee| @by_callee[callee] ||= blocks_of(callee) }

      private

      def blocks_of(callee)
        place = callee.location
        return [] if callee.scope || place.nil? || !@paths.include?(place.path)

        call = macro_calls_in(place.path)[[place.line, place.column]] or return []
        [call.block, *call.arguments.map(&:resolve).grep(Lambda).map(&:block)].grep(Block)
      end

      def macro_calls_in(path)
        @macro_calls[path] ||= begin
          calls = @project.program(path).root.descendants(Call).reject(&:receiver)
          calls.to_h { |call| [[call.location.line, call.location.column], call] }
        end
      end
    end
  end
end
