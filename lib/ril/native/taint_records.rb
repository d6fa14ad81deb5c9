# frozen_string_literal: true

module RIL
  module Internal
    # The records of the analyses across methods.
    module Native
      # +positions+ has a list of SinkPositions for each of the +sinks+. +harmless+ is a list of bytes.
      TaintRules = Struct.new(:sources, :sinks, :positions, :sanitizers, :harmless)

      # +kind+ is :name, :method, :class or :nodes. An +owner+ is such as "Cart#" or "Cart.", or "#" for any.
      TaintMatcher = Struct.new(:kind, :name, :owner, :nodes, keyword_init: true)

      # +kind+ is :arguments, :receiver, :keyword or :positional.
      SinkPosition = Struct.new(:kind, :name, :from, :to, :text_only, keyword_init: true)

      FoundFlow = Struct.new(:path, :unresolved)

      # +scope+ is its place among those of the HeldFile.
      MethodScope = Struct.new(:file, :scope)
    end
  end
end
