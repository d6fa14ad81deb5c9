# frozen_string_literal: true

module RIL
  # What inference knows of a value.
  class Type
    # The sorted names of the classes that the value may have.
    attr_reader :classes

    # What its collections hold, with one type for each type parameter. Those of several classes are joined by position.
    attr_reader :elements

    # +ancestry+ includes the names for which +is?+ holds.
    def initialize(classes, complete, observed, text, elements: [], ancestry: nil)
      @classes = classes.freeze
      @complete = complete
      @observed = observed
      @text = text
      @elements = elements.freeze
      @ancestry = ancestry || (classes - ["NilClass"]).then { |others| others.one? ? others : [] }
      freeze
    end

    # Whether there is a class other than NilClass, and each such class is or descends from the one with that full name.
    def is?(name) = @ancestry.include?(name.to_s.delete_prefix("::"))

    # False when a part is unknown or was pruned, so that the value may have other classes too.
    def complete? = @complete

    # Whether a contract has given some of the classes.
    def observed? = @observed

    # In the notation of RBS, with the elements of collections. An incomplete type ends in +untyped+.
    def to_s = @text

    def to_h = { classes:, complete: complete? }

    def deconstruct_keys(_keys) = to_h

    def ==(other) = other.is_a?(Type) && to_h == other.to_h && elements == other.elements
    alias eql? ==

    def hash = [classes, complete?, elements].hash

    def inspect = "#<RIL::Type #{self}>"

    private

    def marshal_dump = [[classes, complete?, observed?, to_s], { elements:, ancestry: @ancestry.to_a }]

    def marshal_load((arguments, options)) = initialize(*arguments, **options)
  end
end
