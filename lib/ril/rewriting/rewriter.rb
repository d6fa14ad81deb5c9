# frozen_string_literal: true

require_relative "template"

module RIL
  # A visitor that makes a new program. Each +visit_+ method gives what should stand in the place of its node:
  # the node to keep it, +super+ to keep it and go on below it, a +reparse+ or another node to replace it, an Array of
  # those to expand it, or an empty Array to remove it.
  class Rewriter < Visitor
    def rewrite(program)
      raise UsageError, "rewrite takes a program, not #{program.inspect}" unless program.is_a?(Program)

      outer = @ril_edits
      @ril_edits = {}
      visit(program)
      edits = @ril_edits.map { |node, replacements| Internal::Native::NodeEdit.new(node, replacements) }
      Internal::Native.rewrite(program, edits)
    ensure
      @ril_edits = outer
    end

    # The answer of <tt>defined?</tt> depends on the shape of its operand, so the walk does not enter that.
    def visit_children(node) = node.is_a?(Defined) ? node : super

    private

    # Ruby code in which each <tt>%{name}</tt> is a hole for a node, another +reparse+, or plain data.
    def reparse(template, **values) = Internal::Template.new(template, values)

    def dispatch(node)
      result = super
      return if node == result
      raise UsageError, "#{self.class} changes programs through rewrite, not through visit" unless @ril_edits

      @ril_edits[node] = (result.is_a?(Array) ? result.flatten : [result]).map { encode(_1, node) }
    end

    def encode(replacement, node)
      case replacement
      when Node then replacement
      when Internal::Template then replacement.encoded
      else
        raise RewriteError.new(node.program.path,
                               "line #{node.line}: #{self.class} gave #{replacement.inspect} for #{node.inspect}. " \
                               "Give the node or super to keep it, a reparse to replace it, or [] to remove it")
      end
    end

    def handled_kinds = super | Internal::Native.mask([Defined])
  end
end
