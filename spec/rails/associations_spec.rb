# frozen_string_literal: true

require_relative "../support/rails_apps"

RSpec.describe "the associations of Rails models" do
  include RailsApps

  it "lead to their models" do
    expect_marks <<~RUBY
      # file: app/models/all.rb
      class Shop < ApplicationRecord
        has_many :jars # here: jars
        has_many :lids, through: :jars # go: jars -> jars
        has_many :caps, through: :jars, source: :lid
        has_and_belongs_to_many :partners, class_name: "Shop"
        accepts_nested_attributes_for :jars # here: nested
      end
      class Jar < ApplicationRecord
        belongs_to :seller, class_name: "Shop" # here: seller
        belongs_to :holder, polymorphic: true
        belongs_to :shop, class_name: ENV["SHOP"]
        has_one :lid
      end
      class Lid < ApplicationRecord; end
      shop = Shop.new
      shop.jars # type: Jar::ActiveRecord_Associations_CollectionProxy
      shop.lids.first # type: Lid?
      shop.caps.first # type: Lid?
      shop.partners.build # type: Shop
      shop.jar_ids # go: jar_ids -> jars
      shop.jars_attributes = [] # go: jars_attributes -> nested
      jar = Jar.new
      jar.seller # type: Shop? # go: seller -> seller
      jar.build_lid # type: Lid
      jar.holder # type: nil | untyped
      jar.shop # type: nil | untyped
      jar.seler # expect: UndefinedMethod
    RUBY
  end

  it "look for a class in the namespace of the model, also from a concern" do
    expect_marks <<~RUBY
      # file: app/models/all.rb
      module Stocked
        extend ActiveSupport::Concern
        included do
          has_many :jars # here: jars
          has_many :lids, through: :jars
        end
      end
      module Sealed
        extend ActiveSupport::Concern
        included { has_one :lid }
      end
      class Jar < ApplicationRecord
        include Sealed
      end
      class Lid < ApplicationRecord; end
      class Shop < ApplicationRecord
        include Stocked
      end
      module Old
        class Lid < ApplicationRecord; end
        class Jar < ApplicationRecord
          include Sealed
          has_many :lids
        end
      end
      Shop.new.jars.first # type: Jar? # go: jars -> jars
      Shop.new.lids.first # type: Lid?
      Old::Jar.new.lids.first # type: Old::Lid?
      Old::Jar.new.lid # type: nil | untyped
    RUBY
  end

  it "are unsure of a collection that is extended or grouped" do
    expect_marks <<~RUBY
      # file: app/models/all.rb
      class Jar < ApplicationRecord; end
      class Shop < ApplicationRecord
        has_many :jars do
          def heavy = 1
        end
        has_many :kinds, -> { group(:label) }, class_name: "Jar"
      end
      Shop.new.jars # type: Jar::ActiveRecord_Associations_CollectionProxy | untyped
      Shop.new.kinds # type: Jar::ActiveRecord_Associations_CollectionProxy | untyped
    RUBY
  end

  it "share options in both forms of with_options" do
    expect_marks <<~RUBY
      # file: app/models/all.rb
      class Jar < ApplicationRecord; end
      class Lid < ApplicationRecord; end
      class Shop < ApplicationRecord
        with_options class_name: "Jar" do
          has_one :sample
          has_one :spare, class_name: "Lid"
        end
        with_options dependent: :destroy do |owned|
          owned.has_many :lids # here: lids
          owned.with_options(class_name: "Jar") { |jars| jars.has_one :gift }
        end
        with_options if: :named? do |named|
          named.validate :check # go: check -> check
        end
        with_options(OPTIONS) { has_one :jar }
        def named? = true
        def check = 1 # here: check
      end
      shop = Shop.new
      shop.sample # type: Jar?
      shop.spare # type: Lid?
      shop.lids.first # type: Lid? # go: lids -> lids
      shop.gift # type: Jar?
      shop.jar # type: nil | untyped
      shop.valid? # calls: Shop#check, Shop#named?
    RUBY
  end

  it "include delegated types" do
    expect_marks <<~RUBY
      # file: app/models/all.rb
      class Jar < ApplicationRecord; end
      module Old
        class Lid < ApplicationRecord; end
      end
      class Shop < ApplicationRecord
        delegated_type :ware, types: %w[Jar Old::Lid], dependent: :destroy # here: ware
      end
      shop = Shop.new
      shop.ware # type: Jar | Old::Lid | nil | untyped
      shop.jar # type: Jar?
      shop.old_lid? # type: bool
      shop.jar_id # go: jar_id -> ware
      shop.ware_name # go: ware_name -> ware
      Shop.old_lids.first # type: Shop?
      Shop.ware_types # go: ware_types -> ware
    RUBY
  end
end
