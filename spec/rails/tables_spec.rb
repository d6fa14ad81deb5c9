# frozen_string_literal: true

require_relative "../support/rails_apps"

RSpec.describe "the tables of Rails models" do
  include RailsApps

  it "give each column its methods" do
    expect_marks <<~RUBY
      # file: app/models/shop.rb
      class Shop < ApplicationRecord
        def show
          name # type: String? # go: name -> shop_name
          name? # type: bool
          name_was # type: String?
          saved_change_to_name? # go: saved_change_to_name? -> shop_name
          id # type: Integer?
          id_value # type: Integer?
          Shop.find_by_name("a") # type: Shop?
          Shop.find_by_name_and_state("a", 1)
          nmae # expect: UndefinedMethod
          name(1) # expect: WrongArguments
        end
      end
    RUBY
  end

  it "are read from structure.sql" do
    expect_marks <<~RUBY
      # file: hive/config/application.rb
      # file: hive/db/structure.sql
      CREATE TABLE public.bees (
          id bigint NOT NULL,
          born date -- # here: born
      );
      # file: hive/app/models/bee.rb
      class Bee < ApplicationRecord
        def age
          born # type: Date? # go: born -> born
        end
      end
    RUBY
  end

  it "are read from the migrations if there is no schema" do
    expect_marks <<~RUBY
      # file: hive/config/application.rb
      # file: hive/db/migrate/1_create_bees.rb
      class CreateBees < ActiveRecord::Migration[8.0]
        def change = create_table(:bees) { |t| t.date :born } # here: born
      end
      # file: hive/app/models/bee.rb
      class Bee < ApplicationRecord; end
      Bee.new.born # type: Date? # go: born -> born
    RUBY
  end

  it "go by the name that is told, by the inflections, and by the parent" do
    expect_marks <<~RUBY
      # file: config/initializers/inflections.rb
      ActiveSupport::Inflector.inflections(:en) { |inflect| inflect.irregular "vessel", "jars" }
      # file: app/models/all.rb
      class Store < ApplicationRecord
        self.table_name = "shops"
      end
      class Kiosk < Store; end
      class Vessel < ApplicationRecord; end
      class Shop < ApplicationRecord
        self.table_name = ENV["TABLE"]
      end
      Kiosk.new.name # type: String?
      Vessel.new.label # type: String?
      Shop.new.name # type: untyped
      Kiosk.first # type: Kiosk?
      Store.first # type: Kiosk | Store | nil
    RUBY
  end

  it "take the affixes of namespaces, of engines and of classes" do
    expect_marks <<~RUBY
      # file: db/schema.rb
      ActiveRecord::Schema.define(version: 1) do
        create_table("jars") { |t| t.string "size" }
        create_table("old_jars") { |t| t.integer "size" }
        create_table("blog_jars") { |t| t.float "size" }
        create_table("jars_v2") { |t| t.date "size" }
        create_table("jar") { |t| t.boolean "size" }
      end
      # file: app/models/all.rb
      module Old
        def self.table_name_prefix = "old_"
        class Jar < ApplicationRecord; end
      end
      module Older
        class << self
          def table_name_prefix = "old_"
        end
        class Jar < ApplicationRecord; end
      end
      module Blog
        class Engine < Rails::Engine
          isolate_namespace Blog
        end
        class Jar < ApplicationRecord; end
      end
      module Plain
        class Jar < ApplicationRecord; end
      end
      module Next
        class Jar < ApplicationRecord
          self.table_name_suffix = "_v2"
        end
      end
      module Single
        class Jar < ApplicationRecord
          self.pluralize_table_names = false
        end
      end
      class Jar < ApplicationRecord
        self.table_name_prefix = "old_"
      end
      Old::Jar.new.size # type: Integer?
      Older::Jar.new.size # type: Integer?
      Blog::Jar.new.size # type: Float?
      Plain::Jar.new.size # type: String?
      Next::Jar.new.size # type: Date?
      Single::Jar.new.size # type: bool?
      Jar.new.size # type: Integer?
    RUBY
  end

  it "are found for a model that prepends a module" do
    expect_marks <<~RUBY
      # file: app/models/shop.rb
      module Logged; end
      class Shop < ApplicationRecord
        prepend Logged
      end
      Shop.new.name # type: String?
    RUBY
  end

  it "lose the columns that are ignored" do
    expect_marks <<~RUBY
      # file: app/models/shop.rb
      class Shop < ApplicationRecord
        self.ignored_columns = %w[name]
        self.ignored_columns += [:state]
      end
      Shop.new.name # type: untyped
      Shop.new.state # type: untyped
      Shop.new.settings # type: String?
    RUBY
  end

  it "are unsure of a column that an unknown macro names" do
    expect_marks <<~RUBY
      # file: app/models/shop.rb
      class Shop < ApplicationRecord
        mount_uploader :name, Uploader
        as_enum state: %i[open]
      end
      Shop.new.name # type: String? | untyped
      Shop.new.state # type: Integer? | untyped
    RUBY
  end
end
