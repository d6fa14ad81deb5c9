# frozen_string_literal: true

module RIL
  module Internal
    # The paths of one automaton as signatures. In a layer a String is a class, an Array those of a rest parameter, an
    # Integer the earlier layer with the same class, nil an omitted argument, false no return, and true no knowledge.
    class Overloads
      LITERALS = { "NilClass" => "nil", "TrueClass" => "true", "FalseClass" => "false" }.freeze
      PREFIXES = { "rest" => "*", "keyword_rest" => "**" }.freeze
      # What a block takes and gives is not recorded. Where a file does not say whether there is one, there may be.
      BLOCK = "{ (*untyped) -> untyped }"
      BLOCKS = { "required" => BLOCK, "optional" => "?#{BLOCK}", "unrecorded" => "?#{BLOCK}" }.freeze

      def initialize(definition, hierarchy)
        @parameters = definition.parameters
        @block = BLOCKS[definition.block]
        @hierarchy = hierarchy
        general = joined(definition.overloads) { false }
        @paths = joined(general.map { resolved(_1) }) { |path, layer| refers?(path, layer) }
      end

      # What a variable stands for comes after it.
      def readable
        @namer = ->(it) { it.is_a?(String) ? it : "{#{it.uses.map { "##{_1}" }.join(", ")}}" }
        @paths.map do |path|
          bounds = variables(path).map { |layer, name| "#{name} is #{union(path, layer, path[layer].grep(String))}" }
          [signature(path, arguments(path)), *("where #{bounds.join(" and ")}" if bounds.any?)].join("  ")
        end
      end

      # The block spells a class or an interface.
      def to_rbs(&namer)
        @namer = namer
        @paths.map do |path|
          names = variables(path).values
          "#{"[#{names.join(", ")}] " if names.any?}#{signature(path, with_ascii_keywords(arguments(path)), @block)}"
        end
      end

      private

      # An equality with a layer of one class is that class.
      def resolved(path)
        path.each_with_object([]) do |labels, done|
          done << labels.map { _1.is_a?(Integer) && (done[_1] in [String]) ? done[_1][0] : _1 }
        end
      end

      # Two paths that differ in one layer are one, unless the block keeps them apart.
      def joined(paths)
        @parameters.size.downto(0).reduce(paths) do |all, layer|
          groups = all.group_by { |path| yield(path, layer) ? path : path.dup.tap { _1[layer] = nil } }
          groups.values.map { |same| same.first.dup.tap { |path| path[layer] = same.flat_map { _1[layer] }.uniq } }
        end
      end

      def refers?(path, layer) = path.any? { _1.include?(layer) }

      def variables(path)
        path.flatten(1).grep(Integer).uniq.sort.zip(Enumerator.produce("A", &:succ)).to_h
      end

      def arguments(path)
        spelled = @parameters.each_with_index.filter_map do |parameter, layer|
          argument(path, layer, parameter.role, parameter.name)
        end
        in_order(spelled)
      end

      # RBS cannot spell any other keyword, so a rest of keywords stands for those.
      def with_ascii_keywords(arguments)
        return arguments if arguments.all?(&:ascii_only?)

        [*arguments.select(&:ascii_only?).grep_v(/\A\*\*/), "**untyped"]
      end

      def signature(path, arguments, block = nil)
        result = path.last == [false] ? "bot" : type(path, path.size - 1)
        "(#{arguments.join(", ")}) #{"#{block} " if block}-> #{result.include?(" | ") ? "(#{result})" : result}"
      end

      # In RBS, a parameter that must be given cannot follow an optional one unless it is among the last.
      def in_order(arguments)
        first = arguments.index { _1.match?(/\A[?*](?![^\s{]+: )/) } or return arguments
        last = arguments.rindex { _1.match?(/\A(\?(?![^\s{]+: )|\*(?!\*))/) } || first
        arguments.each_with_index.map { |it, at| (first..last).cover?(at) && !it.match?(/\A[?*]/) ? "?#{it}" : it }
      end

      def argument(path, layer, role, name)
        return if path[layer] == [nil]

        prefix = PREFIXES.fetch(role) { "#{"?" if path[layer].include?(nil)}#{"#{name}: " if role.match?(/keyword/)}" }
        "#{prefix}#{type(path, layer)}"
      end

      def type(path, layer)
        own = variables(path)[layer]
        union(path, layer, own ? [*path[layer].grep(Integer), layer] : path[layer])
      end

      def union(path, layer, labels)
        return "untyped" if labels.include?(true)

        classes = @hierarchy.collapse(labels.flatten.grep(String).uniq.sort, @parameters[layer]&.uses || [])
        shortened(variables(path).values_at(*labels.grep(Integer)) + classes.map { LITERALS[_1] || @namer.call(_1) })
      end

      def shortened(words)
        words = [*(words - %w[true false]), "bool"] if (words & %w[true false]).size == 2
        words.size == 2 && words.delete("nil") ? "#{words.first}?" : words.join(" | ")
      end
    end
  end
end
