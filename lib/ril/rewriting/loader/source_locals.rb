# frozen_string_literal: true

module RIL
  # What rewritten code calls. It is no part of the interface.
  module Probe
    # A program's own +local_variables+ may give anything, and that stays as it is.
    def self.source_locals(names, lookalikes)
      return names unless names in Array

      added = Array.new(names).grep(Symbol).select { Internal::SourceLocals.added?(_1) } - lookalikes
      added.empty? ? names : names - added
    end
  end

  module Internal
    # Leaves temporaries, and the variables of templates, out of what +local_variables+ gives.
    class SourceLocals < Rewriter
      # Such as <tt>__t1</tt> and <tt>__12_started</tt>.
      ADDED = /\A(__+t\d+\z|__\d+_)/
      SENDERS = %i[send __send__].freeze

      def self.added?(name) = ADDED.match?(name)

      def self.restore(rewritten, original)
        original.source.b.include?("local_variables") ? new(original).rewrite(rewritten) : rewritten
      end

      def initialize(original)
        super()
        names = original.root.descendants(Local).reject(&:temporary?).map(&:name)
        @lookalikes = names.uniq.select { SourceLocals.added?(_1) }
      end

      def visit_call(node)
        super
        return node unless lists_locals?(node)

        reparse("::RIL::Probe.source_locals(%{call}, %{lookalikes})", call: node, lookalikes: @lookalikes)
      end

      private

      def lists_locals?(call)
        return (call.arguments in [Literal(value: :local_variables | "local_variables")]) if SENDERS.include?(call.name)

        call.name == :local_variables && call.arguments.empty?
      end
    end
  end
end
