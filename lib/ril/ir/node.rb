# frozen_string_literal: true

module RIL
  # A handle to one node of a program. The extension defines a subclass for each kind, with a reader for each field.
  class Node
    class << self
      # The names of the fields, and the name of the kind as in +visit_call+ and +on_call+.
      attr_reader :fields, :type
    end

    Internal::Native::NODE_KINDS.each do |kind|
      kind.node_class.class_exec do
        @fields = kind.fields.map(&:name).freeze
        @type = kind.name.gsub(/\B(?=[A-Z])/, "_").downcase.to_sym
      end
    end

    def type = self.class.type

    # All nodes below this one, parents first. Given classes, only the nodes of those.
    def descendants(*classes) = Internal::Native.descendants(self, Internal::Native.mask_below(classes), false)

    # The parent, its parent, and so on.
    def ancestors = Enumerator.produce(parent, &:parent).take_while(&:itself)

    # Only an operand can stand for another node. So a Splat or a Keywords among the arguments gives itself.
    def resolve = self

    def inspect
      text = Internal::Native.headline(self)
      "#<#{self.class} #{File.basename(program.path).scrub}:#{line} #{text.size > 70 ? "#{text[0, 67]}..." : text}>"
    end
  end

  # A node that gives a value to a statement.
  class Operand
    # The operand itself, or for a temporary that one statement writes, what that statement gives: the operand that it
    # copies, or else the statement. So it finds +File+ in <tt>File.open(a.b)</tt>, and the call +b+.
    def resolve = Internal::Native.resolve(self)
  end

  # A method definition.
  class Def
    # The RBS of the <tt>#:</tt> comments right above it, such as "(Integer) -> String". Overloads are joined by "|".
    def annotation
      lines_upward = (line - 1).downto(1).lazy.map { Internal::Native.line(program, _1).strip }
      above = lines_upward.take_while { _1.start_with?("#") }
      overloads = above.to_a.reverse.join("\n").gsub(/\n#\|\s*/, " ").scan(/^#:(?![a-z_-]+:)\s*(\S.*)/).flatten
      overloads.join(" | ") unless overloads.empty?
    end
  end
end
