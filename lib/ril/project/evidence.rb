# frozen_string_literal: true

module RIL
  module Internal
    # The methods that only contracts tell of, since they were made at run time. They enter a project as those of a
    # macro do, with the expansion of a file: the one that made them, or else one that opens their class.
    class Evidence
      # The names that a call can spell.
      METHOD = %r{\A(?:[[:alpha:]_][[:word:]]*[?!=]?|\[\]=?|[-+!~]@?|\*\*?|[/%&|^]|<<|>>|<=>|[<>]=?|===?|[=!]~|!=)\z}

      # +definition+ is a TracedDefinition, and +path+ is where its file is now.
      MadeMethod = Struct.new(:owner, :singleton, :name, :definition, :path)

      def initialize(store, contracts)
        @store = store
        classes = store.native.classes.to_set
        @by_key = contracts.flat_map { |contract| made_methods(contract, classes) }.group_by { |made| host_of(made) }
        @by_key.delete(nil)
      end

      # Of the files that have such methods.
      def keys = @by_key.keys

      def key?(key) = @by_key.key?(key)

      # Adds the methods of the file, whose root is given.
      def expand(expansion, root)
        site = MacroSite.new(expansion, root, nil)
        @by_key.fetch(expansion.key, []).each do |made|
          traits = { singleton: made.singleton, private: false, hook: false, observed: made.definition.parameters }
          site.define(made.name, location_of(made, site.project), nil, owner: made.owner, **traits)
        end
      end

      private

      def made_methods(contract, classes)
        owner, separator, name = contract.name.partition(/[#.]/)
        dynamic = Facade.backing_of(contract).definitions.select(&:dynamic)
        return [] if dynamic.empty? || !name.match?(METHOD) || !classes.include?(owner)
        return [] if @store.native.definitions(contract.name).any?

        dynamic.map { |definition| MadeMethod.new(owner, separator == ".", name, definition, find(definition.path)) }
      end

      def find(path) = @store.paths.select { |own| @store.key(own).end_with?("/#{path}".b) }.min_by(&:size) || path

      # A class that is made by a call, as with Struct.new, has no statement that opens it.
      def host_of(made)
        return @store.key(made.path) if @store.include?(made.path)

        opening = @store.native.openings(made.owner).first
        opening&.key || @store.native.writes(made.owner.split("::").last).first&.then { |write| @store.key(write.path) }
      end

      # Nil if the file is gone, or has become too short.
      def location_of(made, project)
        program = project.program(made.path.delete("\0")) or return
        lines = program.source.lines
        return unless made.definition.line.between?(1, lines.size)

        *above, own = lines.first(made.definition.line)
        offset = above.sum(&:bytesize) + own.chomp[0, made.definition.column].bytesize
        Native.locate(program, offset, offset)
      end
    end
  end
end
