# frozen_string_literal: true

module RIL
  module Internal
    # One use of a macro. It checks what the macro says, and adds that to the expansion of the file.
    class MacroSite
      METHOD = "def generated(...)\n%s\nend"

      attr_reader :owner

      # +node+ is what is handled: a call, a class or the root.
      def initialize(expansion, node, owner)
        @expansion = expansion
        @node = node
        @owner = owner
      end

      def path = @expansion.path

      def project = @expansion.project

      # A statement stands for the operand that holds its value, so that it does not run twice.
      def template(text, values)
        Template.new(text, values.transform_values { |value| value.is_a?(Statement) ? operand_of(value) : value })
      end

      def define(names, place, body, owner:, signature: nil, **traits)
        @expansion.check_signature("class A\ndef a: #{signature}\nend", signature) if signature
        names = Array(names).map { |name| text_of(name) }
        method = Native::MacroMethod.new(site: @node, names:, signature:, owner: holder(owner), **traits,
                                         place: @expansion.place_of(place || @node))
        give_body(method, body) if body
        @expansion.add(:definitions, method)
      end

      def insert(code, after)
        refuse("insert takes a reparse", code) unless code.is_a?(Template)
        @expansion.add(:insertions, Native::Insertion.new(own(after) || anchor, code.encoded))
      end

      def give_role(block, role, owner, singleton)
        @expansion.add(:blocks, Native::BlockRole.new(block_of(block), role, holder(owner), singleton))
      end

      def refer(node, name, owner, singleton)
        reference = Native::MacroReference.new(@node, own(node), text_of(name || node), holder(owner), singleton)
        @expansion.add(:references, reference)
      end

      def declare(text)
        @expansion.check_signature(text, text)
        @expansion.add(:declarations, text)
      end

      def use_signatures(folder)
        refuse("use_signatures takes a folder", folder) unless File.directory?(folder)
        @expansion.add(:folders, File.absolute_path(folder))
      end

      def note(owner, remark, texts = [], singleton: false)
        @expansion.add(:notes, Native::ClassNote.new(@node, holder(owner), singleton, remark, texts))
      end

      def share_variables_of(owner) = @expansion.add(:variable_lenders, owner)

      private

      # In a call, nil stays nil, since the class there may be anonymous or a singleton class.
      def holder(name)
        return name.to_s.delete_prefix("::") if name
        return if @node.is_a?(Call)

        owner or raise UsageError, "there is no class here, so an owner must be named"
      end

      def give_body(method, body)
        return method.body = own(body) if body.is_a?(Main)
        return method.body = block_of(body) unless body.is_a?(Template)

        code = body.encoded
        method.insertion = @expansion.count(:insertions)
        wrapped = Native::CodeHole.new(format(METHOD, code.text), code.shown, code.holes)
        @expansion.add(:insertions, Native::Insertion.new(anchor, wrapped))
      end

      def anchor
        return @node unless @node.is_a?(Main)

        @node.body.first or raise UsageError, "an empty file has no place for code"
      end

      def block_of(node)
        block = node.is_a?(Node) ? node.resolve : node
        block = block.block if block in Lambda | Call
        block.is_a?(Block) ? own(block) : refuse("a block or a lambda is needed", node)
      end

      def operand_of(statement)
        target = statement.target if statement.respond_to?(:target)
        target || refuse("a hole takes a node with a value", statement)
      end

      def text_of(name)
        value = name.is_a?(Node) && name.resolve.is_a?(Literal) ? name.resolve.value : name
        return value.to_s if (value in String | Symbol) && !value.empty?

        refuse("a method's name is a Symbol or a String", name)
      end

      def own(node)
        return node if node.nil? || (node.is_a?(Node) && node.program == @node.program)

        refuse("a node of the file that is expanded is needed", node)
      end

      def refuse(rule, given) = raise(UsageError, "#{rule}, not #{given.inspect}")
    end
  end
end
