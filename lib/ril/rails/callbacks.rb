# frozen_string_literal: true

require_relative "rails_macro"

module RIL
  module Internal
    module Rails
      # Callbacks and validations, as calls from +save+ and its kin.
      class Callbacks < RailsMacro
        SAVING = %i[save save! update update! update_attribute update_attribute! toggle!].freeze
        VALIDATING = %i[save save! update update! valid? invalid? validate validate!].freeze
        DESTROYING = %i[destroy destroy!].freeze
        # These run when the outermost transaction ends, which need not be within +save+.
        ENDING = %i[committed! rolledback!].freeze

        STAGES = %w[before around after].freeze
        TRIGGERS = {
          STAGES.product(%w[save create update]).map { |parts| parts.join("_") } => SAVING,
          STAGES.map { |stage| "#{stage}_destroy" } => DESTROYING,
          %w[before_validation after_validation validate] => VALIDATING,
          %w[before_commit after_commit after_rollback after_create_commit after_update_commit
             after_destroy_commit after_save_commit] => ENDING,
          %w[after_touch] => %i[touch],
          %w[after_initialize after_find] => %i[init_with_attributes]
        }.flat_map { |names, triggers| names.map { |name| [name.to_sym, triggers] } }.to_h.freeze

        CHECKS = %w[presence absence length size format inclusion exclusion numericality uniqueness comparison
                    acceptance confirmation].freeze
        VALIDATIONS = [:validates, :validates!, :validates_associated, :validates_each, :validates_with,
                       *CHECKS.map { |check| :"validates_#{check}_of" }].freeze

        NAMES = [*TRIGGERS.keys, *VALIDATIONS].freeze
        PLAIN_MODELS = %w[ActiveModel::Model ActiveModel::API ActiveModel::Validations].freeze

        handles(*NAMES, :with_options, within: RECORD)
        handles_in PLAIN_MODELS, :validate, :before_validation, :after_validation, :with_options, *VALIDATIONS

        def expand(call) = calls_in(call, NAMES).each { |inner| expand_callback(inner) }

        private

        def expand_callback(call)
          arguments = Arguments.new(call)
          triggers = TRIGGERS.fetch(call.name, VALIDATING)
          call_back(triggers, call, Literals.flatten(arguments.positional) + conditions_in(arguments))
          define_accessors(call, arguments)
        end

        # Two validations bring attributes of their own.
        def define_accessors(call, arguments)
          checks = [call.name.to_s[/\Avalidates_(\w+)_of\z/, 1]&.to_sym, *arguments.options.keys]
          arguments.names.each do |named|
            if checks.include?(:confirmation)
              define(["#{named.value}_confirmation", "#{named.value}_confirmation="], ANYTHING, at: named)
            end
            leave_open(matching: "#{named.value}*") if checks.include?(:acceptance)
          end
        end
      end
    end
  end
end
