# frozen_string_literal: true

require_relative "../call_names"
require_relative "../side_effect_ways"

module RIL
  module Cops
    # Reports a call in a transaction that may send a mail, enqueue a job or make a request. It is off by default, since
    # it loads the project.
    #
    # A rollback cannot take that back, and a job may start before the rows that it needs are committed. The cop follows
    # the methods and the callbacks that the call runs, through at most two conditions. The block of a method that
    # yields in a transaction counts too. Do it after the block, or in `after_commit`. The option `SideEffects` lists
    # more methods, as in `["Billing::Gateway#charge"]`.
    #
    #     class Order < ActiveRecord::Base
    #       def cancel = transaction { apologise } # offense
    #       def apologise = OrderMailer.sorry(self).deliver_later
    #     end
    class SideEffectInTransaction < Cop
      MSG = "This may run `%<name>s` in a transaction, and a rollback cannot take that back."
      OPTIONS = { SideEffects: [] }.freeze

      def self.enabled_by_default? = false

      def on_project(project)
        blocks = transaction_blocks
        return if blocks.empty?

        ways = ways_in(project)
        summaries = ways.solve(project)
        blocks.flat_map { |block| ways.calls_run_by(block) }.each do |call|
          way = ways.way_from(call) { |inner| summaries.of(inner) } or next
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
        Internal::SideEffectWays.new(project, names(effects), names(models["Deferring"]), names(models["Enqueuing"]))
      end

      def transaction_blocks
        transactions = names(models["Transactions"])
        calls = calls_matching(project, /transaction|with_lock/).select { |call| transactions.include?(call) }
        wrappers = calls.select { |call| runs_block_of_method?(call) }.map(&:scope)
        (calls | wrappers.flat_map { |scope| project.callers(scope) }.grep(Call)).map(&:block).grep(Block)
      end

      def runs_block_of_method?(call)
        case call.block
        when Block then call.block.descendants(Yield).any?
        when BlockPass then call.block.value.resolve.is_a?(Local)
        else false
        end
      end

      # Those of the files whose text matches.
      def calls_matching(project, pattern)
        project.programs.select { |program| program.source.b.match?(pattern) }.flat_map { _1.root.descendants(Call) }
      end
    end
  end
end
