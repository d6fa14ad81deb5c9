# frozen_string_literal: true

module RIL
  module Internal
    # Names a scope by the definitions around it.
    class ScopeName
      def self.of(scope)
        nodes = Enumerator.produce(scope, &:parent).take_while(&:itself).map(&:node).reverse
        nodes.each_with_object(new) { |node, name| name.enter(node) }.to_s
      end

      def enter(node)
        @name = case node
                in Main then "<main>"
                in Def then "#{method_prefix(node.receiver)}#{node.name}"
                in SingletonClassDef then "#<Class:#{@singleton = object_name(node.object)}>"
                in { constant: } then enter_namespace(text_of(constant).delete_prefix("self::"))
                end
      end

      def to_s = @name

      private

      def enter_namespace(written)
        @singleton = nil
        @namespace = written.start_with?("::") ? written.delete_prefix("::") : [*@namespace, written].join("::")
      end

      def method_prefix(receiver)
        object = receiver ? object_name(receiver) : @singleton
        object ? "#{object}." : "#{@namespace || "Object"}#"
      end

      def object_name(object)
        return @namespace || "main" if object.is_a?(SelfValue)

        written = text_of(object)
        "::#{@namespace}".end_with?("::#{written}") ? @namespace : written
      end

      def text_of(operand) = Text.utf8(operand)
    end
  end
end
