# frozen_string_literal: true

require_relative "model_macro"

module RIL
  module Internal
    module Rails
      # Both spellings of +enum+: <tt>enum status: {...}</tt> up to Rails 7, and <tt>enum :status, {...}</tt> since.
      class Enums < ModelMacro
        OPTIONS = %i[prefix suffix scopes default instance_methods validate].freeze
        OLD_OPTIONS = OPTIONS.map { |key| :"_#{key}" }.freeze

        handles :enum, within: RECORD

        def expand(call)
          @arguments = Arguments.new(call)
          named, values = @arguments.positional
          return define_enum(named, values ? labels_in(values) : keys_but(OPTIONS).map(&:first)) if named

          keys_but(OLD_OPTIONS).each { |key, labels| define_enum(key, labels_in(labels)) }
        end

        private

        def keys_but(options) = @arguments.pairs.reject { |key, _| options.include?(Arguments.data(key)) }

        def option(key) = @arguments.option(@arguments.positional.empty? ? :"_#{key}" : key)

        # <tt>%i[a b].index_with(&:to_s)</tt> has the keys of its list.
        def labels_in(values)
          case values
          in HashLiteral then Literals.pairs(values).map(&:first)
          in Call(name: :index_with, receiver: Node => list) then Literals.flatten([list])
          else Literals.flatten([values].compact)
          end
        end

        def define_enum(named, labels)
          decline unless named in Literal(value: Symbol | String)
          name = named.value.to_s
          attribute_methods(name, "::String?", owner: generated, at: named)
          define(inflector.pluralize(name), "() -> ::ActiveSupport::HashWithIndifferentAccess", singleton: true, at: named)
          literal, computed = labels.partition { |label| label in Literal(value: Symbol | String) }
          literal.each { |label| define_label(method_name(name, label.value), label) }
          leave_open if computed.any?
        end

        def method_name(name, label)
          prefix, suffix = %i[prefix suffix].map { |key| option(key) == true ? name : option(key) || nil }
          decline if [prefix, suffix].include?(Arguments::UNKNOWN)
          [prefix, label.to_s.gsub(/[\W&&[:ascii:]]+/, "_"), suffix].compact.join("_")
        end

        def define_label(name, label)
          unless option(:instance_methods) == false
            generate("#{name}?", PREDICATE, at: label)
            generate("#{name}!", PREDICATE, at: label)
            hook("#{name}!", reparse("save!"))
          end
          define([name, "not_#{name}"], singleton: true, body: reparse("all"), at: label) unless option(:scopes) == false
        end
      end
    end
  end
end
