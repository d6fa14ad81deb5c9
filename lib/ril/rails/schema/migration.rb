# frozen_string_literal: true

require_relative "replay"

module RIL
  module Internal
    module Rails
      class Schema
        # The class that a file in db/migrate defines.
        class Migration
          ENTRIES = %i[change up].freeze

          # The first version of Rails in which timestamps cannot be null.
          STRICT_TIMESTAMPS = 5

          # Models are often defined in the file too, but have no such method.
          def self.find(program)
            program.root.descendants(ClassDef).map { |node| new(node) }.find(&:entry)
          end

          def initialize(node)
            @node = node
            statements = node.body + node.body.grep(SingletonClassDef).flat_map(&:body)
            @methods = statements.grep(Def).to_h { |definition| [definition.name, definition] }
          end

          # The method that migrates forward.
          def entry = @methods.values_at(*ENTRIES).compact.first

          def replay(draft)
            constants = @node.body.grep(Assign)
            Replay.new(draft, methods: @methods, null_timestamps: null_timestamps?).run(constants + entry.body)
          end

          private

          def null_timestamps?
            case @node.superclass&.resolve
            in Call(name: :[], arguments: [Literal(value: Float => version)]) then version < STRICT_TIMESTAMPS
            in Constant(name: :Migration) then true
            else false
            end
          end
        end
      end
    end
  end
end
