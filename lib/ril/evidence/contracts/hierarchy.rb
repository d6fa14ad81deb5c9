# frozen_string_literal: true

module RIL
  module Internal
    # The ancestors of the classes that were seen.
    class Hierarchy
      # More parallel edges than this are spelled as one.
      MAX_WIDTH = 4
      # The methods that a parameter is given to have.
      Interface = Struct.new(:uses)

      def initialize(classes)
        @classes = classes.to_h { |seen| [seen.name, seen] }
      end

      def module?(name) = @classes[name]&.is_module

      def known?(name) = @classes.key?(name)

      def ancestors(name) = @classes[name]&.ancestors || []

      def superclass(name) = ancestors(name).find { known?(_1) && !module?(_1) }

      # Few classes stay as they are. Many become their nearest superclass, or the interface that the method uses, or a
      # module that all have, or +Object+. A common superclass does not cover nil.
      def collapse(names, uses)
        others = names - ["NilClass"]
        return names if others.uniq { _1.sub(/\ATrueClass\z/, "FalseClass") }.size <= MAX_WIDTH

        common = others.map { [_1, *ancestors(_1)] }.reduce(:&)
        parent = common.find { !module?(_1) }
        return [Interface.new(uses)] if parent.nil? && uses.any?

        common.empty? ? ["Object"] : [parent || common.first, *(names - others)]
      end
    end
  end
end
