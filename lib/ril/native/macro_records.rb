# frozen_string_literal: true

module RIL
  module Internal
    # The records in which macros ask and answer. An +owner+ is the full name of a class, or nil for the one around.
    module Native
      # Without +names+, it is about the classes themselves.
      MacroRule = Struct.new(:names, :within)

      # +node+ is a number within the program of the file, and +rule+ the place of the rule.
      MacroMatch = Struct.new(:key, :node, :rule, :owner)

      # All that macros say of one program.
      Expansion = Struct.new(:key, :program, :insertions, :definitions, :blocks, :references, :notes, :understood,
                             :variable_lenders)

      Insertion = Struct.new(:after, :code)

      # Its body is a node, or the place of an +insertion+, or neither. One that only a contract tells of has the
      # TracedParameters that were +observed+.
      MacroMethod = Struct.new(:site, :names, :signature, :owner, :singleton, :private, :hook, :body, :insertion,
                               :observed, :place, keyword_init: true)

      # In bytes. +key+ is nil for the file that is expanded.
      MacroPlace = Struct.new(:key, :start, :finish)

      # +role+ is :runs_on, :reopens or :runs_for_includers.
      BlockRole = Struct.new(:block, :role, :owner, :singleton)

      MacroReference = Struct.new(:site, :node, :name, :owner, :singleton)

      # +remark+ is :described, :answers with a prefix and a suffix, or :forwards with the name of a class.
      ClassNote = Struct.new(:site, :owner, :singleton, :remark, :texts)

      # Both are places in what was given.
      RefusedInsertion = Struct.new(:file, :insertion, :reason)
    end
  end
end
