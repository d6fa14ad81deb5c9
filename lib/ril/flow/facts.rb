# frozen_string_literal: true

module RIL
  # What an analysis knows on both sides of each statement of a scope. An operand stands for its statement.
  class Facts
    attr_reader :scope

    def initialize(scope, title, &lookup)
      @scope = scope
      @title = title
      @lookup = lookup
    end

    # The fact before the statement runs, or nil if no path reaches it.
    def before(statement) = @lookup.call(statement, false)

    # The fact after the whole statement, its bodies included, or nil if no path gets there.
    def after(statement) = @lookup.call(statement, true)

    # A fact in few characters, for tables and pictures.
    def describe(fact) = Internal::Table.describe(fact)

    # The statements beside their facts.
    def to_s = Internal::Table.render(self, %w[before after])

    def inspect = "#<#{self.class} #{@title} of #{scope.name}: #{scope.statements.size} statements>"

    def pretty_print(printer) = printer.text([inspect, *Internal::Table.excerpt(to_s.lines(chomp: true))].join("\n"))
  end
end
