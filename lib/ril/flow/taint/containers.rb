# frozen_string_literal: true

module RIL
  module Internal
    # Finds the variables that hold an object into which a call puts its arguments.
    class Containers
      MUTATORS = %i[<< push append unshift prepend insert concat replace fill store add merge! update write puts print
                    sub! gsub!].to_set.freeze
      # What these give is the receiver, or a part of it.
      ACCESSORS = (MUTATORS + %i[[] fetch dig first last]).freeze

      def initialize(scope)
        @def_use = scope.def_use
        @copies = scope.statements.select { _1 in Assign(target: Local, value: Local | InstanceVariable) }
        @known = {}
      end

      def changed_by(statement)
        return [] unless statement.is_a?(Call) && mutates?(statement)

        @known[statement] ||= holders(statement.receiver).then { _1 | copies_of(_1, statement) }
      end

      private

      def mutates?(call) = call.receiver && (call.form == :assignment || MUTATORS.include?(call.name))

      # The receiver's name, and the names of what it was copied or taken from.
      def holders(receiver)
        seen = Set[receiver]
        pending = [receiver]
        pending.concat(sources_of(pending.pop).select { seen.add?(_1) }) until pending.empty?
        seen.filter_map { _1.name if _1 in Local | InstanceVariable | ClassVariable | GlobalVariable | Constant }.uniq
      end

      def sources_of(operand)
        return [] unless operand.is_a?(Local)

        @def_use.definitions(operand).filter_map do |definition|
          case definition
          in Assign then definition.value
          in Call then definition.receiver if ACCESSORS.include?(definition.name)
          else nil
          end
        end
      end

      def copies_of(names, statement)
        @copies.filter_map do |copy|
          name = copy.target.name
          name if names.include?(copy.value.name) && @def_use.definitions(statement, name).include?(copy)
        end
      end
    end
  end
end
