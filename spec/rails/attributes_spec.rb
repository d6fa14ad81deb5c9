# frozen_string_literal: true

require_relative "../support/rails_apps"

RSpec.describe "the attributes of Rails models" do
  include RailsApps

  it "have both spellings of enum" do
    expect_marks <<~RUBY
      # file: app/models/all.rb
      class Shop < ApplicationRecord
        enum state: { open: 0, "half shut" => 1 }, _prefix: true # here: old
      end
      class Jar < ApplicationRecord
        enum :label, %i[full empty], suffix: :now, scopes: false # here: new
        enum :shop_id, near: 0, far: 1, default: :near
      end
      Shop.new.state # type: String?
      Shop.new.state_open? # type: bool # go: state_open? -> old
      Shop.new.state_half_shut! # go: state_half_shut! -> old
      Shop.not_state_open.first # type: Shop?
      Shop.states # type: ActiveSupport::HashWithIndifferentAccess
      Jar.new.full_now? # go: full_now? -> new
      Jar.full_now # type: untyped
      Jar.far # type: Jar::ActiveRecord_Relation
      Jar.new.ful_now? # expect: UndefinedMethod
    RUBY
  end

  it "take an enum from a concern or from an abstract class" do
    expect_marks <<~RUBY
      # file: app/models/all.rb
      module Stateful
        extend ActiveSupport::Concern
        included do
          enum state: %i[open shut] # here: state
        end
      end
      class Labelled < ApplicationRecord
        self.abstract_class = true
        enum :shop_id, %i[near far]
      end
      class Shop < ApplicationRecord
        include Stateful
      end
      class Jar < Labelled; end
      Shop.new.state # type: String?
      Shop.new.shut? # go: shut? -> state
      Shop.shut.first # type: Shop?
      Jar.new.shop_id # type: String?
      Jar.near.first # type: Jar?
    RUBY
  end

  it "are declared, renamed and stored" do
    expect_marks <<~RUBY
      # file: app/models/shop.rb
      class Shop < ApplicationRecord
        attribute :opened, :date # here: opened
        attribute :state, :float
        attribute :name, default: "new"
        attribute :price, :money
        attribute :hours, :integer, range: true
        attribute :place, PlaceType.new
        alias_attribute :title, :name # go: name -> shop_name
        store :settings, accessors: %i[colour], prefix: true # here: store
        store_accessor :settings, :size, suffix: :cm # here: size
        encrypts :name, deterministic: true
        normalizes :name, with: ->(name) { name.strip }
        composed_of :address # here: address
      end
      # file: lib/use.rb
      shop = Shop.new
      shop.opened # type: Date? # go: opened -> opened
      shop.state # type: Float?
      shop.name # type: String? | untyped
      shop.price # type: untyped
      shop.hours # type: untyped
      shop.place # type: untyped
      shop.title # type: String? | untyped
      shop.settings # type: ActiveSupport::HashWithIndifferentAccess | untyped
      shop.settings_colour # go: settings_colour -> store
      shop.address # go: address -> address
      shop.size_cm_changed? # go: size_cm_changed? -> size
    RUBY
  end

  it "are serialized in both spellings" do
    expect_marks <<~RUBY
      # file: app/models/shop.rb
      class Shop < ApplicationRecord
        serialize :name, Array
        serialize :settings, coder: JSON
      end
      # file: lib/use.rb
      Shop.new.name # type: Array | untyped
      Shop.new.settings # type: untyped
    RUBY
  end

  it "belong to plain models too" do
    expect_marks <<~RUBY
      # file: app/models/form.rb
      class Form
        include ActiveModel::Attributes
        include ActiveModel::SecurePassword
        attribute :count, :integer
        has_secure_password # here: password
      end
      Form.new.count # type: Integer?
      Form.new.authenticate("a") # go: authenticate -> password
    RUBY
  end

  it "include attachments, passwords and tokens" do
    expect_marks <<~RUBY
      # file: app/models/shop.rb
      class Shop < ApplicationRecord
        has_one_attached :sign # here: sign
        has_many_attached :photos # here: photos
        has_rich_text :story # here: story
        has_secure_password # here: password
        has_secure_password :pin
        has_secure_token :key # here: key
        generates_token_for :invitation do
          title = name # type: String?
        end
        validates :email, confirmation: true # here: email
      end
      shop = Shop.new
      shop.sign # type: ActiveStorage::Attached::One
      shop.build_sign_attachment # go: build_sign_attachment -> sign
      shop.photos # type: ActiveStorage::Attached::Many
      shop.photos_blob_ids # go: photos_blob_ids -> photos
      shop.create_rich_text_story! # go: create_rich_text_story! -> story
      Shop.with_attached_sign.first # type: Shop?
      shop.authenticate_pin("1") # type: Shop | false
      shop.regenerate_key # go: regenerate_key -> key
      shop.email_confirmation # go: email_confirmation -> email
      Shop.authenticate_by(name: "a", password: "b") # type: Shop?
      Shop.find_by_password_reset_token("a") # type: Shop? # go: find_by_password_reset_token -> password
      Shop.find_by_pin_reset_token!("a") # type: Shop
      Shop.find_by_token_for(:invitation, "a") # type: Shop?
      Shop.find_signed!("a") # type: Shop
    RUBY
  end
end
