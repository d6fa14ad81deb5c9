# frozen_string_literal: true

require_relative "contract"
require_relative "contracts/core"
require_relative "contracts/hierarchy"
require_relative "contracts/outline"
require_relative "stored_file"

module RIL
  # The classes that methods were given and returned in some runs, as <tt>ril trace</tt> records them.
  class Contracts
    include Enumerable
    include Internal::Facade

    def self.load(path) = new(Internal::StoredFile.contracts(path).read)

    private_class_method :new

    def initialize(native)
      hold(native)
    end

    # Sorted, such as "Cart#total" and "Cart.build".
    def names = @backing.names

    # Nil for a method that was never called.
    def [](name)
      definitions = @backing.definitions(Internal::Text.utf8(name))
      Contract.new(Internal::Text.utf8(name), definitions, @backing, @hierarchy) unless definitions.empty?
    end

    def each(&) = block_given? ? tap { names.each { yield self[_1] } } : to_enum

    def merge(*others)
      merged = others.reduce(@backing) { |all, other| all.merge(other.backing) }
      dup.tap { |copy| copy.hold(merged) }
    end

    # It replaces a file of contracts, and refuses any other file.
    def save(path) = tap { Internal::StoredFile.contracts(path).update { @backing.write } }

    def to_json(*) = @backing.write

    def to_s = map { "#{_1}\n" }.join

    # It warns of each method that RBS cannot declare. With a block, it yields those messages instead.
    def to_rbs
      outline = Internal::Outline.new(self, @hierarchy)
      outline.omissions.each { |message| block_given? ? yield(message) : warn("ril: #{message}") }
      outline.to_s
    end

    def ==(other) = other.is_a?(Contracts) && to_json == other.to_json

    def inspect = "#<RIL::Contracts #{names.size} methods>"

    protected

    def hold(native)
      @backing = native
      @hierarchy = Internal::Hierarchy.new(native.classes)
    end
  end
end
