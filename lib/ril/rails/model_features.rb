# frozen_string_literal: true

require_relative "model_macro"

module RIL
  module Internal
    module Rails
      # The smaller macros of models: attachments, passwords, tokens and nested attributes.
      class ModelFeatures < ModelMacro
        # They name columns or set options, and define nothing.
        SETTINGS = %i[table_name= primary_key= abstract_class= primary_abstract_class inheritance_column= ignored_columns=
                      locking_column= implicit_order_column= filter_attributes= table_name_prefix table_name_suffix
                      table_name attr_readonly normalizes generates_token_for].freeze

        handles :has_one_attached, :has_many_attached, :has_rich_text, :has_secure_password, :has_secure_token,
                :accepts_nested_attributes_for, *SETTINGS, within: RECORD

        def expand(call)
          return if SETTINGS.include?(call.name)

          @arguments = Arguments.new(call)
          names = names_in(@arguments)
          (names.empty? ? [nil] : names).each { |named| send(call.name, named&.value, named || call) }
        end

        private

        def has_one_attached(name, at) = attachment(name, "One", ["#{name}_attachment", "#{name}_blob"], at)

        def has_many_attached(name, at) = attachment(name, "Many", ["#{name}_attachments", "#{name}_blobs"], at)

        def attachment(name, kind, associations, at)
          generate(name || decline, "() -> ::ActiveStorage::Attached::#{kind}", at:)
          generate(["#{name}=", *associations, *associations.map { |association| "#{association}=" }], ANYTHING, at:)
          define("with_attached_#{name}", singleton: true, body: reparse("all"), at:)
        end

        def has_rich_text(name, at)
          generate([name || decline, "#{name}=", "rich_text_#{name}", "build_rich_text_#{name}"], ANYTHING, at:)
          generate("#{name}?", PREDICATE, at:)
          define(["with_rich_text_#{name}", "with_rich_text_#{name}_and_embeds"], singleton: true, body: reparse("all"), at:)
        end

        def has_secure_password(name, at)
          name ||= :password
          accessors = [name, "#{name}_confirmation", "#{name}_challenge"].flat_map { |reader| [reader, "#{reader}="] }
          generate([*accessors, "#{name}_salt", "#{name}_reset_token", "#{name}_reset_token_expires_in"], ANYTHING, at:)
          generate(["authenticate_#{name}", *(:authenticate if name == :password)], "(untyped) -> (self | false)", at:)
        end

        def has_secure_token(name, at) = generate("regenerate_#{name || :token}", "() -> bool", at:)

        def accepts_nested_attributes_for(name, at)
          refer(name ? at : decline)
          generate("#{name}_attributes=", WRITER, at:)
          test = @arguments.options[:reject_if]
          refer(test) if (test in Literal(value: Symbol)) && test.value != :all_blank
        end
      end
    end
  end
end
