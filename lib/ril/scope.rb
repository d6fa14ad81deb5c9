# frozen_string_literal: true

module RIL
  # A file, a class or module body, or a method, with the blocks in it. Each has its own locals and its own graph.
  class Scope
    # "<main>", "Cart", "Cart#total", "Cart.build" or, for <tt>class << self</tt>, "#<Class:Cart>".
    def name
      case node
      in Main then "<main>"
      in Def then "#{method_prefix}#{node.name}"
      in SingletonClassDef then "#<Class:#{singleton_name}>"
      in { constant: } then constant_name(constant)
      end
    end

    # The Parameter nodes of a method.
    def parameters = node.is_a?(Def) ? node.parameters : []

    # The statements that are not within another.
    def body = node.body

    def annotation = (node.annotation if node.is_a?(Def))

    def cfg = CFG.new(self)

    # The locals that some path may still read.
    def liveness = Facts.new(self, "liveness") { |node, after| Native.live(self, node, after)&.to_set }

    def ==(other) = other.is_a?(Scope) && node == other.node
    alias eql? ==

    def hash = node.hash

    def to_s = node.to_s

    def inspect = "#<RIL::Scope #{name} #{program.path.scrub}:#{node.line}: #{statements.size} statements>"

    protected

    # The class, the module or the singleton class that a +def+ here adds to.
    def definee
      scope = self
      scope = scope.parent while scope.node.is_a?(Def)
      scope
    end

    def singleton_name = object_name(node.object)

    def namespace
      scope = definee
      scope = scope.parent.definee while scope.node.is_a?(SingletonClassDef)
      scope.name unless scope.node.is_a?(Main)
    end

    private

    def method_prefix
      return "#{object_name(node.receiver)}." if node.receiver

      owner = parent.definee
      owner.node.is_a?(SingletonClassDef) ? "#{owner.singleton_name}." : "#{owner.namespace || "Object"}#"
    end

    def object_name(object)
      outer = parent.namespace
      return outer || "main" if object.is_a?(SelfValue)

      written = text_of(object)
      outer&.split("::")&.last == written ? outer : written
    end

    def constant_name(constant)
      written = text_of(constant).delete_prefix("self::")
      written.start_with?("::") ? written.delete_prefix("::") : [*parent.namespace, written].join("::")
    end

    def text_of(operand) = operand.to_s.encode("UTF-8", invalid: :replace, undef: :replace)
  end
end
