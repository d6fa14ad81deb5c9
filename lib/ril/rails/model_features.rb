# frozen_string_literal: true

require_relative "model_macro"

module RIL
  module Internal
    module Rails
      # The smaller macros of models: attachments, passwords, tokens and nested attributes.
      class ModelFeatures < ModelMacro
        # They name columns or set options, and define nothing.
        SETTINGS = %i[
          table_name= primary_key= abstract_class= primary_abstract_class inheritance_column= ignored_columns=
          locking_column= implicit_order_column= filter_attributes= table_name_prefix table_name_suffix table_name
          table_name_prefix= table_name_suffix= pluralize_table_names= ignored_columns attr_readonly normalizes
          encrypts query_constraints
        ].freeze
        FEATURES = {
          has_one_attached: :one_attachment, has_many_attached: :many_attachments, has_rich_text: :rich_text,
          has_secure_password: :password, has_secure_token: :token, generates_token_for: :token_purpose,
          accepts_nested_attributes_for: :nested_attributes
        }.freeze

        handles(*FEATURES.keys, *SETTINGS, within: RECORD)
        handles :has_secure_password, within: "ActiveModel::SecurePassword"

        def expand(call)
          return if SETTINGS.include?(call.name)

          @call = call
          @arguments = Arguments.new(call)
          names = names_in(@arguments)
          (names.empty? ? [nil] : names).each { |named| send(FEATURES.fetch(call.name), named&.value, named || call) }
        end

        private

        def one_attachment(name, node)
          attachment(name, "One", node)
          %w[attachment blob].each { |part| singular_methods("#{name}_#{part}", "untyped", node) }
        end

        def many_attachments(name, node)
          attachment(name, "Many", node)
          %w[attachments blobs].each { |part| collection_methods("#{name}_#{part}", "untyped", node) }
        end

        def attachment(name, kind, node)
          generate(name || decline, "() -> ::ActiveStorage::Attached::#{kind}", at: node)
          generate("#{name}=", WRITER, at: node)
          define_scopes("with_attached_#{name}", node)
        end

        def rich_text(name, node)
          generate([name || decline, "#{name}="], ANYTHING, at: node)
          generate("#{name}?", PREDICATE, at: node)
          singular_methods("rich_text_#{name}", "untyped", node)
          define_scopes(["with_rich_text_#{name}", "with_rich_text_#{name}_and_embeds"], node)
        end

        def password(name, node)
          name ||= :password
          accessors = [name, "#{name}_confirmation", "#{name}_challenge"].flat_map { |reader| [reader, "#{reader}="] }
          others = %w[salt reset_token reset_token_expires_in].map { |ending| "#{name}_#{ending}" }
          checks = ["authenticate_#{name}", *(:authenticate if name == :password)]
          generate(accessors + others, ANYTHING, at: node)
          generate(checks, "(untyped) -> (self | false)", at: node)
          define("find_by_#{name}_reset_token", "(untyped) -> instance?", singleton: true, at: node)
          define("find_by_#{name}_reset_token!", "(untyped) -> instance", singleton: true, at: node)
        end

        def token(name, node) = generate("regenerate_#{name || :token}", PREDICATE, at: node)

        def token_purpose(_name, _node) = call_back(:generate_token_for, @call, [])

        def nested_attributes(name, node)
          refer(name ? node : decline)
          generate("#{name}_attributes=", WRITER, at: node)
          test = @arguments.options[:reject_if]
          refer(test) if (test in Literal(value: Symbol)) && test.value != :all_blank
        end
      end
    end
  end
end
