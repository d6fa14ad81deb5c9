# frozen_string_literal: true

module RIL
  module Internal
    # The records of contracts and profiles.
    module Native
      # A definition that is about to be traced. +digest+ is that of its source.
      TraceSite = Struct.new(:name, :path, :line, :column, :digest, :gem, :version, :dynamic, :parameters,
                             :asks_for_block)

      # +uses+ are the methods that are called on it.
      TracedParameter = Struct.new(:role, :name, :uses)

      # One place that defines a method, with its automaton. An overload has the labels that may stand in each layer,
      # and a state has its Bundles.
      TracedDefinition = Struct.new(:path, :line, :column, :gem, :version, :dynamic, :block, :parameters, :overloads,
                                    :states)

      # The parallel edges that lead to one state.
      Bundle = Struct.new(:target, :labels)

      # A class or a module that a run has shown.
      SeenClass = Struct.new(:name, :is_module, :ancestors)

      ProfiledFile = Struct.new(:path, :digest, :sites)

      # +seen+ has the arguments of each call.
      ProfiledSite = Struct.new(:line, :column, :call, :seen)
    end
  end
end
