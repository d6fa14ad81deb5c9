# frozen_string_literal: true

require_relative "contracts/observations"
require_relative "contracts/picture"

module RIL
  # What runs have shown of one method.
  class Contract
    include Internal::Facade

    attr_reader :name

    def initialize(name, definitions, native, hierarchy)
      @name = name
      @backing = Internal::Observations.new(definitions, hierarchy)
      @native = native
    end

    # From the folder that was traced. These four are of the first definition, if there were several.
    def path = first_definition.path

    def line = first_definition.line

    def gem = first_definition.gem

    def version = first_definition.version

    # The sorted names of the classes that calls with such arguments returned, or nil if none was seen. An argument is
    # the name of its class, or an Array of the names that it may have.
    def returns(arguments = [], **keywords) = outcomes(arguments, keywords).then { _1.grep(String) unless _1.empty? }

    # Whether such a call was ever left by an exception, by +throw+, or by a jump from its block.
    def raises?(arguments = [], **keywords) = outcomes(arguments, keywords).include?(false)

    # In the notation of RBS, such as "(A, A) -> bool".
    def signatures = @backing.overloads.flat_map(&:readable).uniq

    def to_s
      origin = "#{path}:#{line}#{", #{gem} #{version}" if gem}"
      ["#{name} (#{origin})", *signatures.map { "  #{_1}" }].map { Internal::Text.printable(_1) }.join("\n")
    end

    # The minimal automaton.
    def to_dot = Internal::Picture.draw([self])

    def inspect = "#<RIL::Contract #{name} #{signatures.join(" | ")}>"

    private

    def first_definition = @backing.definitions.first

    def outcomes(arguments, keywords)
      raise UsageError, "give the arguments as an Array of names of classes" unless arguments.is_a?(Array)

      *arguments, keywords = arguments if keywords.empty? && arguments.last.is_a?(Hash)
      @native.outcomes(name, arguments.map { names_of(_1) }, keywords.to_h { |key, it| [key.to_s, names_of(it)] })
    end

    def names_of(argument) = Array(argument).map { Internal::Text.utf8(_1).delete_prefix("::") }
  end
end
