# frozen_string_literal: true

module RIL
  # What inference knows of a value.
  class Type
    # The sorted names of the classes that the value may have.
    attr_reader :classes

    def initialize(classes, complete, observed, text)
      @classes = classes.freeze
      @complete = complete
      @observed = observed
      @text = text
      freeze
    end

    # False when a part is unknown or was pruned, so that the value may have other classes too.
    def complete? = @complete

    # Whether a contract has given some of the classes.
    def observed? = @observed

    # In the notation of RBS, with the elements of collections. An incomplete type ends in +untyped+.
    def to_s = @text

    def to_h = { classes:, complete: complete? }

    def deconstruct_keys(_keys) = to_h

    def ==(other) = other.is_a?(Type) && to_h == other.to_h
    alias eql? ==

    def hash = to_h.hash

    def inspect = "#<RIL::Type #{self}>"
  end
end
