# frozen_string_literal: true

module RIL
  class Profile
    # The text that +eval+ or its kin was given, as a template that means the same at the call.
    class EvaluatedCode
      # They depend on where the text stands, or on being at the top of it.
      PLACED = /__(?:FILE|LINE|END|ENCODING|dir|method|callee)__|%\{\w+\}|#.*(?:coding|frozen.string.literal)|BEGIN/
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
        body = "#{EvaluatedCode.sharing(nodes.grep(Statement).flat_map(&:writes), @call)}begin\n#{text}\nend"
        @call.name == :eval ? body : "#{"%{self}." if @call.receiver}#{@call.name} do\n#{body}\nend"
      end

      private

      def fits? = @text.is_a?(String) && !@text.match?(PLACED) && own_binding? && program && nodes.all? { movable?(_1) }

      def program
        @program ||= RIL.parse(@text, ruby: @call.program.ruby)
      rescue FileError
        nil
      end

      def nodes = @nodes ||= program.root.descendants

      def own_binding?
        return !@call.block unless @call.name == :eval

        given = @call.arguments[1].then { _1.is_a?(Operand) ? _1.resolve : _1 }
        (@call.receiver in nil | Constant(name: :Kernel)) && !defines_eval? &&
          (given in nil | Literal(value: nil) | Call(receiver: nil, name: :binding))
      end

      def defines_eval? = @call.program.root.descendants(Def).any? { _1.name == :eval }

      def movable?(node)
        case node
        in Return | Yield | Super then !node.scope.node.is_a?(Main)
        in Next | Break | Redo then node.ancestors.any? { _1 in Block | While }
        in Call then !FRAME_CALLS.include?(node.name) || !node.scope.node.is_a?(Main)
        in Constant(namespace: nil, absolute: false) | ClassVariable then same_constants?
        else true
        end
      end

      # The text of +class_eval+ looks constants up in its receiver, and a block looks them up where it is written.
      def same_constants?
        return @call.name == :eval if %i[eval instance_eval].include?(@call.name)

        around = @call.ancestors.find { _1 in Block | Def | ClassDef | ModuleDef | SingletonClassDef }
        (@call.receiver in nil | SelfValue) && (around in ClassDef | ModuleDef)
      end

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
