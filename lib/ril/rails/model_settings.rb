# frozen_string_literal: true

require_relative "class_body"

module RIL
  module Internal
    module Rails
      # What the bodies of one class or module say about tables and associations, as plain data. A name that is computed is
      # Arguments::UNKNOWN. +cast+ has the names that are given to macros which may change what a column gives.
      ModelSettings = Struct.new(:abstract, :table_name, :table_name_prefix, :primary_key, :ignored_columns,
                                 :other_database, :associations, :cast, :written, keyword_init: true) do
        def self.of(name, project) = project.remember(:model_settings, name) { ModelReader.new(project, name).settings }
      end

      # Works out the ModelSettings.
      class ModelReader
        ASSOCIATIONS = { belongs_to: false, has_one: false, has_many: true, has_and_belongs_to_many: true }.freeze
        OPTIONS = %i[class_name through source source_type polymorphic].freeze
        AFFIXES = %i[table_name_prefix table_name_suffix].freeze
        # These name columns and leave their types alone.
        HARMLESS = /\A(?:validates?(?:_\w+)?|(?:before|after|around)_\w+|scope|delegate|alias(?:_attribute|_method)|
                    attr_readonly|normalizes|encrypts|private|protected|public|has_\w+|belongs_to|\w+=)\z/x

        def initialize(project, name)
          nodes = project.bodies(name)
          @body = ClassBody.new(nodes)
          @is_written = nodes.any? { |node| node in ClassDef(superclass: Node) }
        end

        def settings
          ModelSettings.new(abstract: data(:abstract_class) == true || @body.calls(:primary_abstract_class).any?,
                            table_name: text(:table_name), table_name_prefix: text(:table_name_prefix),
                            primary_key: data(:primary_key), ignored_columns: data(:ignored_columns),
                            other_database: @body.calls(:establish_connection, :connects_to).any?,
                            associations:, cast:, written: @is_written)
        end

        private

        def data(name) = @body.setting(name)&.then { |node| Arguments.data(node) }

        def text(name)
          node = @body.setting(name)&.then { |written| Literals.resolve(written) } or return
          parts = (node.is_a?(Interpolation) ? node.parts : [node]).map { |part| text_of(part.resolve) }
          parts.all? ? parts.join : Arguments::UNKNOWN
        end

        # The schema has the tables as they are without affixes, or else the name is not found in it.
        def text_of(part)
          return part.value.to_s if part in Literal(value: String | Symbol)

          "" if (part in Call(form: :interpolation, receiver:)) && affix?(receiver.resolve)
        end

        def affix?(node) = (node in Call(receiver: nil | SelfValue)) && AFFIXES.include?(node.name)

        def associations
          @body.calls(*ASSOCIATIONS.keys).each_with_object({}) do |call, found|
            arguments = Arguments.new(call)
            name = arguments.names.first or next
            found[name.value.to_s] = ModelReader.options_of(call, arguments)
          end
        end

        def cast
          others = @body.calls.reject { |call| HARMLESS.match?(call.name) }
          others.flat_map { |call| Arguments.new(call).names.map { |name| name.value.to_s } }.to_set
        end

        class << self
          # Those of an association that tell its class.
          def options_of(call, arguments)
            options = OPTIONS.to_h { |key| [key, arguments.option(key)] }
            is_shared = call.ancestors.any? { |around| around in Call(name: :with_options) }
            options[:class_name] ||= Arguments::UNKNOWN if is_shared || !arguments.complete?
            options.merge(many: ASSOCIATIONS.fetch(call.name))
          end
        end
      end
    end
  end
end
