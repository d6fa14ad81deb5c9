# frozen_string_literal: true

module RIL
  module Internal
    class Recording
      # Notes the ancestors of the classes that contracts name, without calling what a class may have redefined.
      module Lineage
        ORIGINAL = %i[ancestors autoload? const_defined? const_get name]
                   .to_h { |name| [name, Module.instance_method(name)] }.freeze

        class << self
          def add_to(contracts)
            pending = contracts.seen_classes + contracts.names.filter_map { _1[/\A[[:upper:]][^#.]*/] }
            seen = {}
            while (name = pending.pop)
              next if seen[name]

              seen[name] = true
              pending.concat(note(contracts, name), name.scan(/\A(.*)::/).flatten)
            end
          end

          private

          def note(contracts, name)
            found = find(name) or return []
            ancestors = (ask(found, :ancestors) - Object.ancestors).filter_map { ask(_1, :name) }
            ancestors = ancestors.map { Text.utf8(_1) }.grep_v(/#/) - [name]
            contracts.add_class(name, !(found in Class), ancestors)
            ancestors
          end

          def find(name)
            name.split("::").reduce(Object) do |holder, part|
              break unless ask(holder, :const_defined?, part, false) && !ask(holder, :autoload?, part, false)

              ask(holder, :const_get, part, false).tap { return nil unless _1 in Module }
            end
          rescue NameError
            nil
          end

          def ask(receiver, name, *arguments) = ORIGINAL[name].bind_call(receiver, *arguments)
        end
      end
    end
  end
end
