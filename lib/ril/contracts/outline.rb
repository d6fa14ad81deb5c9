# frozen_string_literal: true

module RIL
  class Contracts
    # Contracts as RBS that is valid beside Ruby's core alone. So every class that it names is declared, and the methods
    # that the core declares are left out.
    class Outline
      NAME = /\A[A-Z]\w*(::[A-Z]\w*)*\z/

      def initialize(contracts, hierarchy)
        @hierarchy = hierarchy
        core = Project.const_get(:Store).of(Project.new([])).about("core_classes")
        @core = core.to_h { |(name, arity), (is_module, methods)| [name, [arity, is_module, methods]] }
        @members = {}
        @interfaces = {}
        contracts.each { add(_1) }
      end

      def to_s
        classes = @members.sort.filter_map { |name, lines| [heading(name), lines] if lines.any? || !@core.key?(name) }
        interfaces = @interfaces.map do |uses, name|
          ["interface #{name}", uses.map { "def #{spelled(_1)}: (*untyped) -> untyped" }]
        end
        (classes + interfaces).map { |head, lines| "#{head}\n#{lines.map { "  #{_1}\n" }.join}end\n" }.join("\n")
      end

      private

      def add(contract)
        owner, separator, name = contract.name.partition(/[#.]/)
        return unless owner.match?(NAME) && spelled(name) && open?(owner, contract.name)

        types = method_types(contract, name).join("\n    | ")
        declare(owner) << "def #{"self." if separator == "."}#{spelled(name)}: #{types}" unless types.empty?
      end

      def method_types(contract, name)
        all = contract.__send__(:overloads).flat_map { |it| it.to_rbs { type(_1) } }.select(&:ascii_only?)
        all.map { name == "initialize" ? _1.sub(/-> (?!bot\z)[^-]*\z/, "-> void") : _1 }.uniq
      end

      def open?(owner, method)
        arity, _, methods = @core[owner]
        arity.nil? || (arity.zero? && !methods.include?(method))
      end

      def interface(uses) = @interfaces[uses.select { spelled(_1) }] ||= "_Observed#{@interfaces.size + 1}"

      def spelled(name)
        return name if name.match?(/\A(?!self)[A-Za-z_]\w*[?!=]?\z/)

        "`#{name}`" if name.match?(/\A[ -~&&[^`\\]]+\z/)
      end

      def type(it)
        return "::#{interface(it.uses)}" unless it.is_a?(String)
        return "untyped" unless it.match?(NAME) && it != "Object"

        declare(it)
        arity = @core.dig(it, 0).to_i
        "::#{it}#{"[#{Array.new(arity, "untyped").join(", ")}]" if arity.positive?}"
      end

      def declare(name)
        @members.fetch(name) do
          @members[name] = []
          declare(name.rpartition("::").first) if name.include?("::")
          superclass(name)&.then { declare(_1) }
          @members[name]
        end
      end

      # Runs of different versions may disagree on which is above which.
      def superclass(name)
        parent = @hierarchy.superclass(name) unless @core.key?(name) || @hierarchy.module?(name)
        parent if parent&.match?(NAME) && @hierarchy.ancestors(parent).size < @hierarchy.ancestors(name).size
      end

      def heading(name)
        return "module #{name}" if @core.key?(name) ? @core[name][1] : @hierarchy.module?(name)

        "class #{name}#{superclass(name)&.then { " < #{type(_1)}" }}"
      end
    end
  end
end
