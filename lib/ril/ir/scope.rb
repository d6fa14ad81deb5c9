# frozen_string_literal: true

require_relative "scope_name"
require_relative "../flow/table"

module RIL
  # A file, a class or module body, or a method, with the blocks in it. Each has its own locals and its own graph.
  class Scope
    # "<main>", "Cart", "Cart#total", "Cart.build" or, for <tt>class << self</tt>, "#<Class:Cart>".
    def name = Internal::ScopeName.of(self)

    # The Parameter nodes of a method.
    def parameters = node.is_a?(Def) ? node.parameters : []

    # The statements that are not within another.
    def body = node.body

    def annotation = (node.annotation if node.is_a?(Def))

    def cfg = CFG.new(self)

    # The locals that some path may still read.
    def liveness = Facts.new(self, "liveness") { |node, after| Internal::Native.live(self, node, after)&.to_set }

    # The statements that every path to a place has passed.
    def dominators
      Facts.new(self, "dominators") { |node, after| Internal::Native.dominators(self, node, after)&.to_set }
    end

    def def_use = DefUse.new(self)

    # With <tt>nil_raises: false</tt>, a call that has succeeded proves nothing, as under the nil guard.
    def nilness(nil_raises: true) = Nilness.new(self, nil_raises ? true : false)

    def ==(other) = other.is_a?(Scope) && node == other.node
    alias eql? ==

    def hash = node.hash

    def to_s = node.to_s

    def inspect = "#<RIL::Scope #{name} #{program.path.scrub}:#{node.line}: #{statements.size} statements>"

    def pretty_print(printer)
      lines = Internal::Native.outline(self).map(&:text)
      printer.text([inspect, *Internal::Table.excerpt(lines)].join("\n"))
    end
  end
end
