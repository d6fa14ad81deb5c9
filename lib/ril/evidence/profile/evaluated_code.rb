# frozen_string_literal: true

module RIL
  module Internal
    # The text that +eval+ or its kin was given, as a template that means the same at the call.
    class EvaluatedCode
      # They depend on where the text stands, or on being at the top of it.
      PLACED = /__(?:FILE|LINE|END|ENCODING|dir|method|callee)__|%\{\w+\}|
                \#.*(?:coding|frozen.string.literal)|BEGIN|\b_\d\b/x
      FRAME_CALLS = %i[binding block_given? local_variables caller caller_locations require_relative using nesting
                       private public protected module_function eval].freeze

      class << self
        # What must come before a copy of the block, and the copy. Nil if it cannot be a template.
        def copy_of(block)
          text = Text.utf8(block.to_ruby)
          [sharing(block.descendants(Statement).flat_map(&:writes) - block.locals - block.writes, block), text] unless
            text.match?(/%\{\w+\}/)
        end

        # A template writes a local of the program only if it has read it.
        def sharing(names, node) = (names & visible_at(node)).map { "#{_1} = #{_1}; " }.join

        def visible_at(node)
          around = node.ancestors.take_while { _1 != node.scope.node }.grep(Block)
          inner = node.scope.statements.grep(Block).flat_map { _1.locals + _1.writes }
          ((node.scope.locals - inner) | around.flat_map { _1.locals + _1.writes }).grep(/\A(?!__)[[:word:]]+\z/)
        end
      end

      def initialize(call, text)
        @call = call
        @text = text
      end

      # Nil if the text would mean something else there.
      def template
        text = (thawed if fits?) or return
        written = nodes.grep(Statement).flat_map(&:writes).grep_v(/\A__/)
        shared = EvaluatedCode.sharing(written, @call)
        return "#{shared}#{"%{self}." if @call.receiver}#{@call.name} do\n#{text}\nend" unless @call.name == :eval

        # Each evaluation has locals of its own.
        written.empty? ? "begin\n#{text}\nend" : "#{shared}-> do\n#{text}\nend.call"
      end

      # The text of +class_eval+ looks constants up in its receiver, and a block looks them up where it is written.
      def lexical?
        @call.name != :eval && nodes.any? { _1 in Constant(namespace: nil, absolute: false) | ClassVariable }
      end

      private

      def fits?
        return false unless @text.is_a?(String) && !@text.match?(PLACED) && own_binding? && program

        nodes.all? { movable?(_1) } && !later_locals?
      end

      def program
        @program ||= RIL.parse(@text, ruby: @call.program.ruby)
      rescue FileError
        nil
      end

      def nodes = @nodes ||= program.root.descendants

      def own_binding?
        return !@call.block unless @call.name == :eval

        given = @call.arguments[1].then { _1.is_a?(Operand) ? _1.resolve : _1 }
        (@call.receiver in nil | Constant(name: :Kernel)) &&
          (given in nil | Literal(value: nil) | Call(receiver: nil, name: :binding))
      end

      def movable?(node)
        case node
        in Return | Yield | Super then !node.scope.node.is_a?(Main)
        in Next | Break | Redo then node.ancestors.any? { _1 in Block | While }
        in Call then !FRAME_CALLS.include?(node.name) || !node.scope.node.is_a?(Main)
        in Constant(namespace: nil, absolute: false) | ClassVariable then @call.name != :instance_eval
        in Defined then !frozen_literals?
        else true
        end
      end

      # The text sees a local that is first assigned after the call, and a template does not.
      def later_locals?
        named = nodes.filter_map { _1.name if _1 in Local | Call(form: :bare) } & EvaluatedCode.visible_at(@call)
        earlier = @call.scope.node.descendants(Local).select { _1.location.byte_range.end <= start }
        (named - earlier.map(&:name)).any?
      end

      def start = @call.name_location.byte_range.begin

      # The text does not have the magic comment of its file, so there each of its strings is copied.
      def thawed
        return @text unless frozen_literals?

        strings = nodes.select { string?(_1) }
        return unless strings.all? { _1.source.match?(/\A["']/) && !_1.parent.is_a?(Pattern) }

        copying(strings.map { _1.location.byte_range }.uniq.sort_by { -_1.begin })
      end

      def copying(ranges)
        ranges.each_with_object(@text.b) { |range, text| text[range] = "(+#{text[range]})" }.force_encoding("UTF-8")
      end

      def string?(node) = (node in Literal(value: String)) && !(node.parent in Interpolation | RegexpLiteral)

      def frozen_literals? = @call.program.comments.any? { _1.text.b.match?(/frozen.string.literal: *true/i) }
    end
  end
end
