# frozen_string_literal: true

module RIL
  # Which locals are proved to be nil, or not to be. +before+ and +after+ give a Hash from the name of each local in
  # scope to +:nil+, +:not_nil+ or +:unknown+.
  class Nilness < Facts
    def initialize(scope, nil_raises)
      @nil_raises = nil_raises
      super(scope, "nilness") { |node, after| Internal::Native.nilness(scope, node, after, nil_raises) }
    end

    # The same for any operand, where its statement reads it.
    def of(operand) = Internal::Native.nilness_of(operand, scope, @nil_raises)

    def not_nil?(operand) = of(operand) == :not_nil

    def describe(fact) = super(fact.reject { |_, verdict| verdict == :unknown })
  end
end
