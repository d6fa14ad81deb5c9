# frozen_string_literal: true

require_relative "handler_check"

module RIL
  # Walks a program. Define +visit_call+, +visit_if+ and so on for the kinds that matter, or +visit_statement+ and
  # +visit_operand+ for many at once. Within them, +super+ goes on to the nodes below.
  #
  # The walk is native, and makes a Ruby object only for the nodes that the visitor has a method for.
  class Visitor
    # Nested visits move to a new Fiber this often, so that deep code does not exhaust the stack.
    LEVELS_PER_STACK = 40
    METHODS = Internal::Native::NODE_CLASSES.to_h { [_1, :"visit_#{_1.type}"] }.compare_by_identity.freeze
    GROUPS = { Statement => :visit_statement, Operand => :visit_operand }.freeze
    HANDLER_CHECK = Internal::HandlerCheck.new(self, "visit", [*METHODS.values, *GROUPS.values, :visit_children],
                                               calls_private: true)
    private_constant :LEVELS_PER_STACK, :METHODS, :GROUPS, :HANDLER_CHECK

    # Visits a program, a node, or the parameters and the body of a scope. Gives the visitor.
    def visit(subject)
      HANDLER_CHECK.run(self.class)
      nodes = case subject
              when Program then [subject.root]
              when Scope then subject.parameters + subject.body
              when Node then [subject]
              else raise UsageError, "a visitor takes a program, a scope or a node, not #{subject.inspect}"
              end
      nodes.each { dispatch(_1) }
      self
    end

    METHODS.each do |kind, name|
      class_eval <<~RUBY, __FILE__, __LINE__ + 1
        # def visit_call(node) = visit_statement(node)
        def #{name}(node) = #{GROUPS.fetch(kind.superclass, :visit_children)}(node)
      RUBY
    end

    def visit_statement(node) = visit_children(node)

    def visit_operand(node) = visit_children(node)

    def visit_children(node)
      below = Internal::Native.descendants(node, @ril_mask ||= handled_kinds, true)
      descend(below) unless below.empty?
      node
    end

    private

    def dispatch(node) = __send__(METHODS[node.class], node)

    def descend(nodes)
      @ril_depth = (@ril_depth || 0) + 1
      (@ril_depth % LEVELS_PER_STACK).zero? ? on_new_stack { dispatch_all(nodes) } : dispatch_all(nodes)
    ensure
      @ril_depth -= 1
    end

    def on_new_stack
      locals = Thread.current.keys.to_h { [_1, Thread.current[_1]] }
      Fiber.new(blocking: true) do
        locals.each { |key, value| Thread.current[key] = value }
        yield
      end.resume
    rescue UncaughtThrowError => e
      throw e.tag, e.value
    end

    def dispatch_all(nodes)
      index = -1
      dispatch(nodes[index]) while (index += 1) < nodes.size
    end

    def handled_kinds
      own = ->(name) { name && Kernel.instance_method(:method).bind_call(self, name).owner != Visitor }
      Internal::Native.mask(METHODS.select { |kind, name| own[name] || own[GROUPS[kind.superclass]] }.keys)
    end
  end
end
