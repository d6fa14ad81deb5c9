# frozen_string_literal: true

module RIL
  module Internal
    # One file as both tools see it. Places go across by line and column, since RuboCop's buffer has other line ends and
    # another encoding than the file.
    class RuboCopBridge
      # Each file is lowered once, however many cops ask.
      def self.of(source)
        source.instance_variable_get(:@ril_bridge) || source.instance_variable_set(:@ril_bridge, new(source))
      end

      # Nil if the file is not valid Ruby, or is a template, of which RuboCop has only pieces.
      attr_reader :program

      def initialize(source)
        @buffer = source.buffer
        @program = nil
        return if ErbTemplate.named?(source.file_path)

        @program = RIL.parse(source.raw_source, path: source.file_path, ruby: source.ruby_version)
      rescue SyntaxError
        @program = nil
      end

      def range(location)
        start = offset(location.line, location.column)
        finish = offset(location.end_line, location.end_column)
        Parser::Source::Range.new(@buffer, start, finish)
      end

      def range_of_bytes(bytes) = range(Native.locate(program, bytes.begin, bytes.end))

      # The node for a call or a variable is found by its name, and any other by its range.
      def node(ast)
        place = ast.loc or return
        name = %i[selector name].filter_map { place.public_send(_1) if place.respond_to?(_1) }.first
        found = [name, place.expression].compact.lazy.filter_map { nodes[_1.to_range] }.first
        ast.assignment? && found.is_a?(Operand) ? found.statement : found
      end

      # A node without text, such as the +args+ of <tt>def f; end</tt>, is where the node around it is.
      def scope(ast)
        placed = [ast, *ast.ancestors].find { |node| node.loc&.expression } or return
        start = placed.loc.expression.to_range
        program&.scopes&.reverse&.find { _1.node.is_a?(Main) || range(_1.node.location).to_range.cover?(start) }
      end

      private

      def offset(line, column)
        return @buffer.source.size if line > @buffer.last_line

        @buffer.line_range(line).begin_pos + column + (line == 1 && @buffer.source.start_with?("\uFEFF") ? 1 : 0)
      end

      # What lowering adds, such as a temporary or a final +return+, has the range of the code that it serves.
      def nodes
        @nodes ||= ranked_nodes.to_h do |node|
          [range(node.respond_to?(:name_location) ? node.name_location : node.location).to_range, node]
        end
      end

      def ranked_nodes = (program&.root&.descendants || []).sort_by.with_index { |node, index| [rank(node), -index] }

      def rank(node)
        case node
        in Local if node.temporary? then 0
        in Return | Next | Evaluate | Assign | Call(form: :interpolation) then 1
        in Operand then node.parent.respond_to?(:target) && node.parent.target == node ? 3 : 2
        else 4
        end
      end
    end
  end

  # What every RuboCop cop can ask once ril/rubocop is loaded. Each gives nil if ril cannot read the file.
  module RuboCopAccess
    def ril_program = Internal::RuboCopBridge.of(processed_source).program

    # The scope that an AST node is in, or for a definition the scope that it opens.
    def ril_scope(node) = Internal::RuboCopBridge.of(processed_source).scope(node)

    # The statement or the operand that an AST node became, or nil if it has none of its own.
    def ril_node(node) = Internal::RuboCopBridge.of(processed_source).node(node)
  end
end
