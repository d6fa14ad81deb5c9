# frozen_string_literal: true

require_relative "attribute_types"
require_relative "model"
require_relative "rails_macro"

module RIL
  module Internal
    module Rails
      # What the macros for the bodies of models share.
      class ModelMacro < RailsMacro
        private

        def model = @model ||= Model.new(owner, application, project)

        # Rails puts generated methods into modules below the class, so that its own methods can call +super+. Those of a
        # concern go to the concern.
        def generated = ("#{owner}::GeneratedAssociationMethods" if declared?(model))

        def generate(names, signature, **options) = define(names, signature, owner: generated, **options)

        # Whether it has its relations and its generated modules.
        def declared?(model) = model.record? && model.settings.written

        # What a query of the model gives. In a concern, the model is not known.
        def relation = declared?(model) ? "::#{Model.relation_of(owner)}" : "untyped"

        # The reader, the writer and all that Rails derives from an attribute. +type+ is RBS, unless +reader+ is code.
        def attribute_methods(name, type, reader: nil, **options)
          define(name, reader ? nil : "() -> #{type}", body: reader, **options)
          define(["#{name}_was", "#{name}_before_last_save", "#{name}_in_database", "#{name}_previously_was"],
                 "() -> #{type}", **options)
          define("#{name}=", WRITER, **options)
          define(["#{name}?", "#{name}_came_from_user?"], PREDICATE, **options)
          define(["#{name}_changed?", "#{name}_previously_changed?", "saved_change_to_#{name}?",
                  "will_save_change_to_#{name}?"], "(**untyped) -> bool", **options)
          define(["#{name}_change", "#{name}_previous_change", "saved_change_to_#{name}", "#{name}_change_to_be_saved"],
                 "() -> Array[#{type}]?", **options)
          define(["#{name}_before_type_cast", "#{name}_for_database", "#{name}_will_change!", "restore_#{name}!",
                  "clear_#{name}_change"], "() -> untyped", **options)
        end
      end
    end
  end
end
