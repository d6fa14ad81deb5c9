# frozen_string_literal: true

require_relative "arguments"

module RIL
  module Internal
    module Rails
      # Reads the bodies of one class or module.
      class ClassBody
        HIDING = %i[private protected].freeze

        def self.of(project, name) = new(project.bodies(name))

        # The nodes are ClassDef or ModuleDef.
        def initialize(nodes)
          @nodes = nodes
        end

        # The calls on +self+, those in blocks too.
        def calls(*names)
          @calls ||= statements.select { |node| node.is_a?(Call) && SharedOptions.on_self?(node) }
          names.empty? ? @calls : @calls.select { |call| names.include?(call.name) }
        end

        # What <tt>self.name = value</tt> or <tt>def self.name = value</tt> says: a node, or nil if neither is there.
        def setting(name)
          assignment = calls(:"#{name}=").last
          return assignment.arguments.first if assignment

          method = class_method(name) or return
          (method.body in [Return(value: Node => value)]) ? value : method
        end

        # The instance methods that are written before any <tt>private</tt> or <tt>protected</tt>.
        def visible_methods
          hidden = calls(*HIDING).flat_map { |call| call.arguments.map(&:resolve) }
          hidden_names = hidden.filter_map { |node| node.is_a?(Def) ? node.name : Arguments.data(node) }
          visible = @nodes.flat_map { |node| node.body.take_while { |statement| !hiding?(statement) } }
          visible.select { |node| (node in Def(receiver: nil)) && !hidden_names.include?(node.name) }
        end

        def class_method?(name) = !class_method(name).nil?

        def methods_written = statements.select { |node| node in Def(receiver: nil) }

        def instance_method_named(name) = methods_written.find { |method| method.name == name }

        private

        def class_method(name)
          on_self = statements.select { |node| node in Def(receiver: SelfValue) }
          in_singleton = statements.grep(SingletonClassDef).flat_map(&:body).grep(Def)
          (on_self + in_singleton).find { |method| method.name == name }
        end

        def hiding?(statement) = (statement in Call(receiver: nil, arguments: [])) && HIDING.include?(statement.name)

        def statements
          @statements ||= @nodes.flat_map do |node|
            node.program.scopes.find { |scope| scope.node == node }.statements
          end
        end
      end
    end
  end
end
