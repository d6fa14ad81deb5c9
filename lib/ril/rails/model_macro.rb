# frozen_string_literal: true

require_relative "attribute_types"
require_relative "model"
require_relative "rails_macro"

module RIL
  module Internal
    module Rails
      # What the macros for the bodies of models share.
      class ModelMacro < RailsMacro
        # The methods that come with an attribute. The star is its name, and TYPE what it gives.
        DERIVED = {
          %w[*_was *_before_last_save *_in_database *_previously_was] => "() -> TYPE",
          %w[*=] => WRITER,
          %w[*? *_came_from_user?] => PREDICATE,
          %w[*_changed? *_previously_changed? saved_change_to_*? will_save_change_to_*?] => "(**untyped) -> bool",
          %w[*_change *_previous_change saved_change_to_* *_change_to_be_saved] => "() -> Array[TYPE]?",
          %w[*_before_type_cast *_for_database *_will_change! restore_*! clear_*_change] => "() -> untyped"
        }.freeze

        private

        def model = @model ||= Model.new(owner, application, project)

        # Rails puts generated methods into modules below the class, so that its own methods can call +super+. Those
        # of a concern go to the concern.
        def generated = ("#{owner}::GeneratedAssociationMethods" if declared?(model))

        def generate(names, signature, **options) = define(names, signature, owner: generated, **options)

        # Whether it has its relations and its generated modules.
        def declared?(model) = model.record? && model.settings.written

        # What a query of the model gives. In a concern, the model is not known.
        def relation = declared?(model) ? "::#{Model.relation_of(owner)}" : "untyped"

        # Class methods that give a relation of whichever model is asked.
        def define_scopes(names, node) = define(names, singleton: true, body: reparse("all"), at: node)

        # The methods of an association with one record. +record+ is RBS.
        def singular_methods(name, record, node)
          generate([name, "reload_#{name}"], "() -> #{record}?", at: node)
          generate("#{name}=", WRITER, at: node)
          generate("reset_#{name}", "() -> untyped", at: node)
          generate(["build_#{name}", "create_#{name}", "create_#{name}!"],
                   "(?untyped) ?{ (#{record}) -> void } -> #{record}", at: node)
        end

        # The methods of an association with many records. +collection+ is RBS.
        def collection_methods(name, collection, node)
          ids = "#{inflector.singularize(name.to_s)}_ids"
          generate(name, "() -> #{collection}", at: node)
          generate(ids, "() -> ::Array[untyped]", at: node)
          generate(["#{name}=", "#{ids}="], WRITER, at: node)
        end

        # The word between the prefix and the suffix that the options ask for. For +true+, that is +default+.
        def affixed(word, default, arguments, keys = %i[prefix suffix])
          prefix, suffix = keys.map { |key| arguments.option(key) }.map { |told| told == true ? default : told }
          decline if [prefix, suffix].include?(Arguments::UNKNOWN)
          [prefix, word, suffix].select(&:itself).join("_")
        end

        def change_predicates(name, node)
          generate(["#{name}_changed?", "#{name}_previously_changed?"], PREDICATE, at: node)
        end

        # The reader, the writer and all that Rails derives from an attribute. +type+ is RBS, unless +reader+ is code.
        def attribute_methods(name, type, reader: nil, **options)
          define(name, reader ? nil : "() -> #{type}", body: reader, **options)
          DERIVED.each do |patterns, signature|
            define(patterns.map { |pattern| pattern.sub("*") { name } }, signature.sub("TYPE") { type }, **options)
          end
        end
      end
    end
  end
end
