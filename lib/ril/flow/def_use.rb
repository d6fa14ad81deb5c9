# frozen_string_literal: true

module RIL
  # Which writes reach which reads. A definition is a statement that writes a local, or a Parameter of the method.
  # +before+ and +after+ give the reaching definitions, as a Hash from each local's name to an Array of them.
  class DefUse < Facts
    def initialize(scope)
      super(scope, "def-use") do |node, after|
        next unless scope.cfg.reachable?(node)

        by_name = Internal::Native.reaching(scope, node, after, nil)
        by_name.transform_values(&:compact).reject { |_, found| found.empty? }
      end
    end

    # The definitions whose value may be read by a Local, or by a statement under the given name.
    def definitions(node, name = nil) = reaching(node, name).compact

    # Whether a path reaches that read with no definition on it, so that the local is nil.
    def unassigned?(node, name = nil) = reaching(node, name).include?(nil)

    # The statements that may read what the definition writes, under any name or under the given one.
    def uses(definition, name = nil)
      name ||= definition.name if definition.is_a?(Local)
      definition = definition.parent if definition.parent.is_a?(Parameter) && definition.is_a?(Local)
      Internal::Native.uses(scope, definition, name&.to_s)
    end

    private

    def reaching(node, name)
      name ||= node.is_a?(Local) ? node.name : raise(UsageError, "give a Local, or a statement and a name")
      Internal::Native.reaching(scope, node, false, name.to_s).fetch(name.to_sym, [])
    end
  end
end
