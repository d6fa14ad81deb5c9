# frozen_string_literal: true

module RIL
  # Dataflow problems that are stated in Ruby and solved natively.
  module Dataflow
  end
end

require_relative "dataflow/solution"
require_relative "dataflow/solutions"
require_relative "dataflow/block_locals"
require_relative "dataflow/block_runs"
require_relative "dataflow/adapter"
require_relative "dataflow/problem"
require_relative "dataflow/gen_kill"
require_relative "dataflow/summary"
