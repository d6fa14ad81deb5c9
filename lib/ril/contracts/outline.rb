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
        classes = @members.sort.reject { |name, lines| @core.key?(name) && lines.empty? }.map { [heading(_1[0]), _1[1]] }
        interfaces = @interfaces.map do |uses, name|
          ["interface #{name}", uses.map { "def #{spelled(_1)}: (*untyped) -> untyped" }]
        end
        (classes + interfaces).map { |head, lines| "#{head}\n#{lines.map { "  #{_1}\n" }.join}end\n" }.join("\n")
      end

      private

      def add(contract)
        owner, separator, name = contract.name.partition(/[#.]/)
        return unless owner.match?(NAME) && spelled(name) && open?(owner, contract.name)

        overloads = contract.__send__(:overloads).flat_map { |it| it.to_rbs { type(_1) } }.uniq.select(&:ascii_only?)
        overloads.map! { _1.sub(/-> (?!bot\z)(?:[^-]*)\z/, "-> void") } if name == "initialize"
        declare(owner) << "def #{"self." if separator == "."}#{spelled(name)}: #{overloads.join("\n    | ")}" if overloads.any?
      end

      def open?(owner, method) = @core[owner].then { |arity, _, methods| !arity || (arity.zero? && !methods.include?(method)) }

      def spelled(name)
        return name if name.match?(/\A(?!self)[A-Za-z_]\w*[?!=]?\z/)

        "`#{name}`" if name.match?(/\A[ -~&&[^`\\]]+\z/)
      end

      def type(it)
        return "::#{@interfaces[it.uses.select { spelled(_1) }] ||= "_Observed#{@interfaces.size + 1}"}" unless it.is_a?(String)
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
