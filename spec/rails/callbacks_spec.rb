# frozen_string_literal: true

require_relative "../support/rails_apps"

RSpec.describe "the callbacks of Rails models" do
  include RailsApps

  it "are called by save and its kin" do
    expect_marks <<~RUBY
      # file: app/models/shop.rb
      class Shop < ApplicationRecord
        validate :check, unless: :new_shop? # go: new_shop? -> new
        before_save :tidy # go: tidy -> tidy
        after_destroy :mourn
        after_commit :announce
        after_touch do
          title = name # type: String?
        end
        enum :state, %i[open]
        def check = 1
        def new_shop? = true # here: new
        def tidy = 1 # here: tidy
        def mourn = 1
        def announce = 1
      end
      shop = Shop.new
      shop.valid? # calls: Shop#check, Shop#new_shop?
      shop.update!(name: "a") # calls: Shop#check, Shop#new_shop?, Shop#tidy
      shop.update_attribute(:name, "a") # calls: Shop#tidy
      shop.open! # calls: Shop#check, Shop#new_shop?, Shop#tidy
      Shop.create # calls: Shop#check, Shop#new_shop?, Shop#tidy
      shop.update_columns(name: "a") # calls: nothing
      Shop.where(id: 1).destroy_all # calls: Shop#mourn
      shop.committed! # calls: Shop#announce
    RUBY
  end

  it "come from concerns and parents" do
    expect_marks <<~RUBY
      # file: app/models/all.rb
      module Tidy
        extend ActiveSupport::Concern
        included do
          before_save :tidy # go: tidy -> tidy
        end
        def tidy = 1 # here: tidy
      end
      class Shop < ApplicationRecord
        include Tidy
      end
      class Kiosk < Shop
        after_save :fold
        def fold = 1
      end
      class Jar < ApplicationRecord; end
      Kiosk.new.save # calls: Kiosk#fold, Tidy#tidy
      Shop.new.save # calls: Tidy#tidy
      Jar.new.save # calls: nothing
    RUBY
  end

  it "run for what an association adds or destroys" do
    expect_marks <<~RUBY
      # file: app/models/all.rb
      class Shop < ApplicationRecord
        has_many :jars, dependent: :destroy
        has_many :lids, dependent: :delete_all
      end
      class Jar < ApplicationRecord
        has_one :lid, dependent: :destroy
        before_destroy :empty
        before_save :fill
        def empty = 1
        def fill = 1
      end
      class Lid < ApplicationRecord
        before_destroy :unscrew
        def unscrew = 1
      end
      Jar.new.destroy # calls: Jar#empty, Lid#unscrew
      Shop.new.destroy! # calls: Jar#empty, Lid#unscrew
      Shop.new.jars << Jar.new # calls: Jar#fill
    RUBY
  end

  it "validate a plain model" do
    expect_marks <<~RUBY
      # file: app/models/form.rb
      class Form
        include ActiveModel::API
        validate :check
        def check = 1
      end
      Form.new.valid? # calls: Form#check
    RUBY
  end
end
