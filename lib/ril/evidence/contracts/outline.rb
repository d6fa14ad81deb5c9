# frozen_string_literal: true

module RIL
  module Internal
    # Contracts as RBS that is valid beside Ruby's core alone. So every class that it names is declared, and a method
    # that the core declares gets further overloads.
    class Outline
      NAME = /\A[A-Z]\w*(::[A-Z]\w*)*\z/
      PLAIN_METHOD = /\A(?!self)[A-Za-z_]\w*[?!=]?\z/
      QUOTABLE_METHOD = /\A(?![ :])[^`\\[:cntrl:]]+\z/

      # A sentence for each method that RBS cannot declare.
      attr_reader :omissions

      def initialize(contracts, hierarchy)
        @hierarchy = hierarchy
        @core = Core.new
        @members = {}
        @interfaces = {}
        @omissions = []
        contracts.each { add(_1) }
      end

      def to_s
        declared = @members.sort.reject { |name, lines| lines.empty? && @core.declares?(name) }
        classes = declared.map { |name, lines| [heading(name), lines] }
        interfaces = @interfaces.map do |uses, name|
          ["interface #{name}", uses.map { "def #{spelled(_1)}: (*untyped) -> untyped" }]
        end
        (classes + interfaces).map { |head, lines| "#{head}\n#{lines.map { "  #{_1}\n" }.join}end\n" }.join("\n")
      end

      private

      def add(contract)
        owner, separator, name = contract.name.partition(/[#.]/)
        reason = obstacle(owner, name)
        return @omissions << "#{Text.printable(contract.name)} is left out: #{reason}" if reason

        types = method_types(contract, name)
        return @omissions << "#{Text.printable(contract.name)} is left out: it has no recorded call" if types.empty?

        types << "..." if @core.declares_method?(owner, contract.name)
        declare(owner) << "def #{"self." if separator == "."}#{spelled(name)}: #{types.join("\n    | ")}"
      end

      def obstacle(owner, name)
        return "it belongs to a single object, or to a class without a name" if owner.empty?
        return "RBS cannot spell the name of its class" unless owner.match?(NAME)
        return "RBS cannot spell its name" unless spelled(name)

        "the type parameters of #{owner} were not found" unless @core.type_parameters(owner)
      end

      def method_types(contract, name)
        all = Facade.backing_of(contract).overloads.flat_map { |it| it.to_rbs { type(_1) } }
        all.map { name == "initialize" ? _1.sub(/-> (?!bot\z)[^-]*\z/, "-> void") : _1 }.uniq
      end

      def interface(uses) = @interfaces[uses.select { spelled(_1) }] ||= "_Observed#{@interfaces.size + 1}"

      def spelled(name)
        return name if name.match?(PLAIN_METHOD) || name == "`"

        "`#{name}`" if name.match?(QUOTABLE_METHOD)
      end

      def type(it)
        return "::#{interface(it.uses)}" unless it.is_a?(String)
        return "untyped" unless it.match?(NAME) && it != "Object"

        declare(it)
        arity = @core.arity(it)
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
        parent = @hierarchy.superclass(name) unless @core.declares?(name) || @hierarchy.module?(name)
        parent if parent&.match?(NAME) && @hierarchy.ancestors(parent).size < @hierarchy.ancestors(name).size
      end

      def heading(name)
        is_module = @core.declares?(name) ? @core.module?(name) : @hierarchy.module?(name)
        generic_name = "#{name}#{@core.type_parameters(name)}"
        return "module #{generic_name}" if is_module

        "class #{generic_name}#{superclass(name)&.then { " < #{type(_1)}" }}"
      end
    end
  end
end
