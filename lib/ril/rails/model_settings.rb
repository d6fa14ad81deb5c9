# frozen_string_literal: true

require_relative "class_body"

module RIL
  module Internal
    module Rails
      # What the bodies of one class or module say about tables and associations, as plain data. A name that is computed
      # is Arguments::UNKNOWN. +cast+ has the names that are given to macros which may change what a column gives.
      ModelSettings = Struct.new(:abstract, :table_name, :table_name_prefix, :table_name_suffix, :pluralize_table_names,
                                 :primary_key, :ignored_columns, :other_database, :associations, :enums, :cast,
                                 :written, keyword_init: true) do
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

        # Those of an association that tell its class.
        def self.options_of(call, arguments)
          options = OPTIONS.to_h { |key| [key, arguments.option(key)] }
          options[:class_name] ||= Arguments::UNKNOWN unless arguments.complete?
          options.merge(many: ASSOCIATIONS.fetch(call.name))
        end

        def initialize(project, name)
          nodes = project.bodies(name)
          @body = ClassBody.new(nodes)
          @is_written = nodes.any? { |node| node in ClassDef(superclass: Node) }
        end

        def settings
          ModelSettings.new(abstract: data(:abstract_class) == true || @body.calls(:primary_abstract_class).any?,
                            other_database: @body.calls(:establish_connection, :connects_to).any?,
                            primary_key: data(:primary_key), pluralize_table_names: data(:pluralize_table_names),
                            **[:table_name, *AFFIXES].to_h { |name| [name, text(name)] },
                            ignored_columns:, associations:, enums:, cast:, written: @is_written)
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

        def ignored_columns
          @body.calls(:ignored_columns=).flat_map do |call|
            list = call.arguments.first.resolve
            list = list.arguments.first if list in Call(name: :+ | :|)
            Array(Arguments.data(list)).map(&:to_s)
          end
        end

        def associations
          @body.calls(*ASSOCIATIONS.keys).each_with_object({}) do |call, found|
            arguments = Arguments.new(call)
            name = arguments.names.first or next
            found[name.value.to_s] = ModelReader.options_of(call, arguments)
          end
        end

        def enums
          @body.calls(:enum).flat_map do |call|
            arguments = Arguments.new(call)
            named = arguments.positional.first
            named ? Arguments.data(named).to_s : arguments.options.keys.map(&:to_s)
          end
        end

        def cast
          others = @body.calls.reject { |call| HARMLESS.match?(call.name) }
          others.flat_map { |call| words_in(Arguments.new(call)) }.to_set
        end

        def words_in(arguments) = (arguments.names.map(&:value) + arguments.options.keys).map(&:to_s)
      end
    end
  end
end
