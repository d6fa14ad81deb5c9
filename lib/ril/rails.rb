# frozen_string_literal: true

# The macros for Rails. They apply wherever a class descends from one of Rails' own.

require_relative "rails/associations"
require_relative "rails/attributes"
require_relative "rails/callbacks"
require_relative "rails/class_attributes"
require_relative "rails/concerns"
require_relative "rails/controller_calls"
require_relative "rails/controllers"
require_relative "rails/current_attributes"
require_relative "rails/delegated_types"
require_relative "rails/delegation"
require_relative "rails/devise"
require_relative "rails/enums"
require_relative "rails/helpers"
require_relative "rails/jobs"
require_relative "rails/mailers"
require_relative "rails/model_features"
require_relative "rails/models"
require_relative "rails/routing"
require_relative "rails/scopes"
require_relative "rails/views"
