# frozen_string_literal: true

require_relative "rails_macro"

module RIL
  module Internal
    module Rails
      # +class_attribute+, +mattr_accessor+ and their kin. Each is taken to keep its value in a class variable.
      class ClassAttributes < RailsMacro
        NAME = /\A[[:lower:]_][[:word:]]*\z/
        MACROS = %w[mattr cattr thread_mattr thread_cattr].product(%w[accessor reader writer]).map { _1.join("_") }.freeze

        handles :class_attribute, *MACROS

        def expand(call)
          @arguments = Arguments.new(call)
          names = @arguments.names.map { |named| named.value.to_s }
          return leave_open unless @arguments.complete? && names.all? { |name| NAME.match?(name) }

          names.each do |name|
            insert(reparse("@@#{name} = %{default}", default: @arguments.options[:default]))
            insert(reparse(definitions(call, name).join("\n")))
          end
        end

        private

        def definitions(call, name)
          lines = []
          lines += on_both_sides(:instance_reader, "#{name}; @@#{name}") unless call.name.end_with?("writer")
          lines += on_both_sides(:instance_writer, "#{name}=(value); @@#{name} = value") unless call.name.end_with?("reader")
          lines += on_both_sides(:instance_reader, "#{name}?; @@#{name} ? true : false") if call.name == :class_attribute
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
