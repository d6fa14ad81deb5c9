# frozen_string_literal: true

module RIL
  # A method that a call may run.
  class Callee
    # Such as "Cart#total", "Cart.build" or "String#upcase".
    attr_reader :name

    def initialize(called, programs)
      @name = called.name.freeze
      @called = called
      @programs = programs
      freeze
    end

    # Of its name. Nil for a method that only a signature tells of, as Ruby's own are.
    def location = @called.location&.force

    # Nil unless it is written with +def+.
    def scope = @called.scope && Internal::Native.scope_at(@programs.of([@called.file]).first, @called.scope)

    def deconstruct_keys(keys)
      all = %i[name location scope]
      (keys ? keys & all : all).to_h { |key| [key, public_send(key)] }
    end

    def ==(other) = other.is_a?(Callee) && name == other.name && location == other.location
    alias eql? ==

    def hash = name.hash

    def to_s = name

    def inspect = "#<RIL::Callee #{[name, location].compact.join(" ")}>"
  end
end
