# frozen_string_literal: true

require_relative "../call_names"

module RIL
  module Cops
    # Reports a call in a transaction that may send a mail, enqueue a job or make a request. It is off by default, since
    # it loads the project.
    #
    # A rollback cannot take that back, and a job may start before the rows that it needs are committed. The cop follows
    # the methods and the callbacks that the call runs. Do it after the block, or in `after_commit`. The option
    # `SideEffects` lists more methods, as in `["Billing::Gateway#charge"]`.
    #
    #     class Order < ActiveRecord::Base
    #       def cancel = transaction { apologise } # offense
    #       def apologise = OrderMailer.sorry(self).deliver_later
    #     end
    class SideEffectInTransaction < Cop
      MSG = "This may run `%<name>s` in a transaction, and a rollback cannot take that back."
      OPTIONS = { SideEffects: [] }.freeze

      # The calls that lead from a scope to a side effect, or nil.
      class Ways < Dataflow::Summary
        def initialize(effects, deferring, skipped)
          super()
          @effects = effects
          @deferring = deferring
          @skipped = skipped
        end

        def initial(_scope) = nil

        def summarize(scope) = calls_run_by(scope.node).lazy.filter_map { |call| way_from(call) { summaries_of(call) } }.first

        # In a cycle, any way will do.
        def widen(old, new) = old || new

        # The block gives the summaries of the call.
        def way_from(call)
          return [call] if call.is_a?(Call) && @effects.include?(call)
          return if call.is_a?(Call) && @skipped.include?(call)

          shortest = yield(call).compact.min_by(&:size)
          shortest && [call, *shortest]
        end

        def calls_run_by(node)
          later = node.descendants(Lambda, Def, Call).select { |inner| later?(inner) }
          node.descendants(Call, Super) - later.flat_map { |inner| inner.descendants(Call, Super) }
        end

        private

        def later?(node)
          !node.is_a?(Call) || (node.block && (%i[lambda proc].include?(node.name) || @deferring.include?(node)))
        end
      end
      private_constant :Ways

      def self.enabled_by_default? = false

      def on_project(project)
        blocks = transaction_blocks
        return if blocks.empty?

        ways = ways_in(project)
        summaries = ways.solve(project)
        blocks.flat_map { |block| ways.calls_run_by(block) }.each do |call|
          way = ways.way_from(call) { summaries.of(call) } or next
          add_offense(call, message: format(MSG, name: way.last.name), path: way.size > 1 ? way : [])
        end
      end

      private

      def models = Internal::FlowModels.built_in.fetch(SideEffectInTransaction.cop_name)

      def names(texts) = Internal::CallNames.new(project, texts)

      def ways_in(project)
        waits = calls_matching(project, "enqueue_after_transaction_commit").any? do |call|
          call in { name: :enqueue_after_transaction_commit=, arguments: [Literal(value: true | :always)] }
        end
        effects = [*models["SideEffects"], *cop_config["SideEffects"], *(models["Enqueuing"] unless waits)]
        Ways.new(names(effects), names(models["Deferring"]), names(models["Enqueuing"]))
      end

      def transaction_blocks
        transactions = names(models["Transactions"])
        calls = calls_matching(project, /transaction|with_lock/)
        calls.select { |call| call.block.is_a?(Block) && transactions.include?(call) }.map(&:block)
      end

      # Those of the files whose text matches.
      def calls_matching(project, pattern)
        project.programs.select { |program| program.source.b.match?(pattern) }.flat_map { _1.root.descendants(Call) }
      end
    end
  end
end
