# frozen_string_literal: true

require_relative "contracts/overloads"
require_relative "contracts/picture"

module RIL
  # What runs have shown of one method.
  class Contract
    # One place that defines it. A parameter is a role, a name, and the methods that are called on it.
    Definition = Struct.new(:path, :line, :column, :gem, :version, :dynamic, :block, :parameters, :overloads, :states)
    private_constant :Definition

    attr_reader :name

    def initialize(name, definitions, native, hierarchy)
      @name = name
      @definitions = definitions.map { |fields, *others| Definition.new(*fields, *others) }
      @native = native
      @hierarchy = hierarchy
    end

    # From the folder that was traced. These four are of the first definition, if there were several.
    def path = @definitions.first.path

    def line = @definitions.first.line

    def gem = @definitions.first.gem

    def version = @definitions.first.version

    # The sorted names of the classes that calls with such arguments returned, or nil if none was seen. An argument is
    # the name of its class, or an Array of the names that it may have.
    def returns(arguments = [], **keywords) = outcomes(arguments, keywords).then { _1.grep(String) unless _1.empty? }

    # Whether such a call was ever left by an exception, by +throw+, or by a jump from its block.
    def raises?(arguments = [], **keywords) = outcomes(arguments, keywords).include?(false)

    # In the notation of RBS, such as "(A, A) -> bool".
    def signatures = overloads.flat_map(&:readable).uniq

    def to_s
      origin = "#{path}:#{line}#{", #{gem} #{version}" if gem}"
      ["#{name} (#{origin})", *signatures.map { "  #{_1}" }].map { Text.printable(_1) }.join("\n")
    end

    # The minimal automaton.
    def to_dot = Picture.draw([self])

    def inspect = "#<RIL::Contract #{name} #{signatures.join(" | ")}>"

    private

    attr_reader :definitions, :hierarchy

    def overloads = definitions.map { Overloads.new(_1, hierarchy) }

    def outcomes(arguments, keywords)
      raise UsageError, "give the arguments as an Array of names of classes" unless arguments.is_a?(Array)

      *arguments, keywords = arguments if keywords.empty? && arguments.last.is_a?(Hash)
      @native.outcomes(name, arguments.map { names_of(_1) }, keywords.map { |key, it| [key.to_s, names_of(it)] })
    end

    def names_of(argument) = Array(argument).map { Text.utf8(_1).delete_prefix("::") }

    private_constant :Overloads, :Picture
  end
end
