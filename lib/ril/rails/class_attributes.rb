# frozen_string_literal: true

require_relative "rails_macro"

module RIL
  module Internal
    module Rails
      # +class_attribute+, +mattr_accessor+ and their kin. Each is taken to keep its value in a class variable.
      class ClassAttributes < RailsMacro
        NAME = /\A[[:lower:]_][[:word:]]*\z/
        KINDS = %w[mattr cattr thread_mattr thread_cattr].freeze
        MACROS = KINDS.product(%w[accessor reader writer]).map { |parts| parts.join("_") }.freeze

        handles :class_attribute, *MACROS

        def expand(call)
          @arguments = Arguments.new(call)
          names = @arguments.names.map { |named| named.value.to_s }
          return leave_open unless @arguments.complete? && names.all? { |name| NAME.match?(name) }

          names.each do |name|
            insert(reparse("@@#{name} = %{default}", default: default_of(call, name)))
            insert(reparse(definitions(call.name, name).join("\n")))
          end
        end

        private

        def default_of(call, name)
          block = block_of(call) or return @arguments.options[:default]
          method = :"default #{name}"
          define(method, singleton: true, body: block)
          reparse("__send__(%{method})", method:)
        end

        def definitions(macro, name)
          lines = []
          lines += on_both_sides(:instance_reader, "#{name}; @@#{name}") unless macro.end_with?("writer")
          lines += on_both_sides(:instance_writer, "#{name}=(new); @@#{name} = new") unless macro.end_with?("reader")
          lines += on_both_sides(:instance_reader, "#{name}?; @@#{name} ? true : false") if macro == :class_attribute
          lines
        end

        def on_both_sides(option, method)
          is_for_instances = [option, :instance_accessor].none? { |key| @arguments.option(key) == false }
          ["def self.#{method}; end", *("def #{method}; end" if is_for_instances)]
        end
      end
    end
  end
end
