# frozen_string_literal: true

require_relative "flow_models"

module RIL
  module Internal
    # A list of methods, each spelled as for a Taint: "name", "#name", "Owner#name" or "Owner.name".
    class CallNames
      SPELLING = /\A(?:(?<owner>[\w:]*)(?<separator>[#.]))?(?<name>.+)\z/

      def initialize(project, texts)
        @project = project
        spellings = texts.flat_map { |text| FlowModels.names_in(text.to_s) }.filter_map { |name| SPELLING.match(name) }
        @by_name = spellings.group_by { |spelling| spelling[:name].to_sym }
      end

      def include?(call) = @by_name.fetch(call.name, []).any? { |spelling| spelled?(call, spelling) }

      private

      def spelled?(call, spelling)
        owner = spelling[:owner]
        return true if owner.nil?
        return @project.callees(call).none?(&:scope) if owner.empty?

        @project.callees(call).any? { |callee| callee.name == spelling.string } || sent_to?(call, owner, spelling)
      end

      def sent_to?(call, owner, spelling)
        receiver = call.receiver or return false
        return @project.type_of(receiver)&.is?(owner) if spelling[:separator] == "#"

        receiver.resolve.is_a?(Constant) && @project.resolve(receiver.resolve) == owner
      end
    end
  end
end
