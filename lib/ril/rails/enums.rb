# frozen_string_literal: true

require_relative "model_macro"

module RIL
  module Internal
    module Rails
      # Both spellings of +enum+: <tt>enum status: {...}</tt> up to Rails 7, and <tt>enum :status, {...}</tt> since.
      class Enums < ModelMacro
        OPTIONS = %i[prefix suffix scopes default instance_methods validate].freeze
        OLD_OPTIONS = OPTIONS.map { |key| :"_#{key}" }.freeze
        MAPPING = "() -> ::ActiveSupport::HashWithIndifferentAccess"

        handles :enum, within: RECORD

        def expand(call)
          @arguments = Arguments.new(call)
          named, values = @arguments.positional
          return define_enum(named, values ? labels_in(values) : keys_but(OPTIONS).map(&:first)) if named

          keys_but(OLD_OPTIONS).each { |key, labels| define_enum(key, labels_in(labels)) }
        end

        private

        def keys_but(options) = @arguments.pairs.reject { |key, _| options.include?(Arguments.data(key)) }

        def option(key) = @arguments.option(spelled(key))

        def spelled(key) = @arguments.positional.empty? ? :"_#{key}" : key

        # <tt>%i[a b].index_with(&:to_s)</tt> has the keys of its list.
        def labels_in(values)
          case values
          in HashLiteral then Literals.pairs(values).map(&:first)
          in Call(name: :index_with, receiver: Node => list) then Literals.flatten([list])
          else Literals.flatten([values].compact)
          end
        end

        def define_enum(named, labels)
          decline unless literal_name?(named)
          name = named.value.to_s
          attribute_methods(name, "::String?", owner: generated, at: named)
          define(inflector.pluralize(name), MAPPING, singleton: true, at: named)
          literal, computed = labels.partition { |label| literal_name?(label) }
          literal.each { |label| define_label(method_name(name, label.value), label) }
          leave_open if computed.any?
        end

        def method_name(name, label)
          affixed(label.to_s.gsub(/[\W&&[:ascii:]]+/, "_"), name, @arguments, [spelled(:prefix), spelled(:suffix)])
        end

        def define_label(name, label)
          unless option(:instance_methods) == false
            generate("#{name}?", PREDICATE, at: label)
            generate("#{name}!", PREDICATE, at: label)
            hook("#{name}!", reparse("save!"))
          end
          define_scopes([name, "not_#{name}"], label) unless option(:scopes) == false
        end
      end
    end
  end
end
