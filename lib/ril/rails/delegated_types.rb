# frozen_string_literal: true

require_relative "model_macro"

module RIL
  module Internal
    module Rails
      # +delegated_type+: a polymorphic association, with a scope and readers for each of its types.
      class DelegatedTypes < ModelMacro
        handles :delegated_type, within: RECORD

        def expand(call)
          arguments = Arguments.new(call)
          named = arguments.names.first || decline
          literal, computed = Literals.flatten([arguments.options[:types] || decline]).partition { literal_name?(_1) }
          define_role(named, literal.map { |type| record_of(type) })
          literal.each { |type| define_type(type, arguments.option(:primary_key) || :id) }
          leave_open if computed.any?
        end

        private

        def record_of(type) = model.class_named("::#{type.value}") ? "::#{type.value}" : "untyped"

        # Rails does not check that the column names one of the types.
        def define_role(named, records)
          role = named.value
          singular_methods(role, "(#{[*records, "untyped"].uniq.join(" | ")})", named)
          change_predicates(role, named)
          generate(["#{role}_class", "#{role}_name"], "() -> untyped", at: named)
          define("#{role}_types", "() -> ::Array[::String]", singleton: true, at: named)
        end

        def define_type(type, key)
          plural = inflector.tableize(type.value.to_s).tr("/", "_")
          singular = inflector.singularize(plural)
          define_scopes(plural, type)
          generate(singular, "() -> #{record_of(type)}?", at: type)
          generate("#{singular}?", PREDICATE, at: type)
          generate("#{singular}_#{key}", "() -> untyped", at: type)
        end
      end
    end
  end
end
