# frozen_string_literal: true

module RIL
  module Internal
    # Gives a project the contracts of its methods. For those that were made at run time it writes definitions, on the
    # lines of the code that made them.
    class Evidence
      PARAMETERS = { "required" => "%s", "optional" => "%s = nil", "rest" => "*%s", "keyword" => "%s:",
                     "optional_keyword" => "%s: nil", "keyword_rest" => "**%s" }.freeze
      METHOD = %r{\A(?:[[:alpha:]_][[:word:]]*[?!=]?|\[\]=?|[-+!~]@?|\*\*?|[/%&|^]|<<|>>|<=>|[<>]=?|===?|[=!]~|!=)\z}

      def initialize(store, contracts)
        @store = store
        @contracts = contracts
      end

      # One for each file that has made such methods.
      def stand_ins
        made.group_by { _1.last.path }.filter_map do |path, methods|
          real = find(path)
          Native::StandIn.new("#{@store.key(real)}\0observed", @store.parse(real, text(methods)))
        rescue FileError
          nil
        end
      end

      private

      def made
        classes = @store.native.classes.to_set
        @contracts.flat_map do |contract|
          owner, separator, name = contract.name.partition(/[#.]/)
          dynamic = Facade.backing_of(contract).definitions.select { _1.dynamic && _1.line.between?(1, 1_000_000) }
          next [] unless dynamic.any? && classes.include?(owner) && name.match?(METHOD)

          @store.native.definitions(contract.name).empty? ? dynamic.map { [owner, separator, name, _1] } : []
        end
      end

      def find(path) = @store.paths.select { @store.key(_1).end_with?("/#{path}".b) }.min_by(&:size) || path

      def text(methods)
        methods.group_by { _1.last.line }.each_with_object([]) do |(line, all), lines|
          lines[line - 1] = (" " * all.first.last.column.clamp(0, 1000)) + all.map { definition(*_1) }.join("; ")
        end.join("\n")
      end

      def definition(owner, separator, name, source)
        parameters = source.parameters.each_with_index.map do |parameter, index|
          own = parameter.name
          format(PARAMETERS[parameter.role], own.match?(/\A[[:alpha:]_][[:word:]]*\z/) ? own : "_#{index}a")
        end
        receiver = "self." if separator == "."
        "::#{owner}.class_eval { def #{receiver}#{name}(#{parameters.join(", ")}) ::Unknown::VALUE end }"
      end
    end
  end
end
