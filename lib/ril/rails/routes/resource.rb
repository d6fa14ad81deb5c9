# frozen_string_literal: true

require_relative "words"

module RIL
  module Internal
    module Rails
      class Routes
        # What one name in +resources+ or +resource+ stands for.
        class Resource
          # The standard actions and their levels, in the order in which they claim the names of helpers.
          MANY = { "index" => :collection, "create" => :collection, "new" => :new, "edit" => :member, "show" => :member,
                   "update" => :member, "destroy" => :member }.freeze
          ONE = MANY.except("index", "create").merge("create" => :collection).freeze
          FORMS = %w[new edit].freeze

          attr_reader :controller, :member_name, :collection_name

          def initialize(name, options, inflector, singleton:)
            @singleton = singleton
            name = Words.text(name) || Words::UNKNOWN
            @controller = Words.text(options[:controller]) || (singleton ? inflect(inflector, :pluralize, name) : name)
            label = Words.text(options[:as]) || name
            @member_name = singleton ? label : inflect(inflector, :singularize, label)
            @collection_name = !singleton && label == @member_name ? Words.join([label, "index"], "_") : label
          end

          def singleton? = @singleton

          # The level of each action that +only+ and +except+ leave. A list that is computed may leave any.
          def actions(only, except, api_only:)
            all = singleton? ? ONE : MANY
            wanted = names(only)
            wanted = all.keys - (api_only ? FORMS : []) if !only || wanted.include?(Words::UNKNOWN)
            wanted -= names(except)
            all.select { |action, _level| wanted.include?(action) }
          end

          private

          def names(list) = [list].flatten.map { |name| Words.text(name) }

          def inflect(inflector, change, word) = word.is_a?(String) ? inflector.public_send(change, word) : word
        end
      end
    end
  end
end
