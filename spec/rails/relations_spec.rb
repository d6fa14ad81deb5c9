# frozen_string_literal: true

require_relative "../support/rails_apps"

RSpec.describe "the relations of Rails models" do
  include RailsApps

  it "know their model through chains, finders and iteration" do
    expect_marks <<~RUBY
      # file: app/models/shop.rb
      class Shop < ApplicationRecord
        def self.best = first # here: best
      end
      shops = Shop.where(name: "a").order(:id).where.not(id: 1) # type: Shop::ActiveRecord_Relation
      shops.find(1) # type: Shop
      shops.first(2) # type: Array[Shop]
      shops.map(&:name) # type: Array[String?]
      shops.best # type: Shop? # go: best -> best
      shops.find_each do |shop|
        each = shop # type: Shop
      end
      shops.count # type: Integer
      shops.group(:name).count # type: Integer | untyped
      Shop.create!(name: "a") # type: Shop
    RUBY
  end

  it "give no enumerator for `find` where they are not surely relations" do
    expect_marks <<~RUBY
      # file: app/models/shop.rb
      class Shop < ApplicationRecord
        def self.pick(given)
          (given || all).find(1) # type: Shop | untyped
        end
      end
    RUBY
  end

  it "have the scopes of the model, of its parent and of its concerns" do
    expect_marks <<~RUBY
      # file: app/models/all.rb
      module Dated
        extend ActiveSupport::Concern
        included do
          scope :newest, -> { order(:id) } # here: newest
        end
      end
      class Shop < ApplicationRecord
        scope :open, -> { where(state: 1) }
      end
      class Kiosk < Shop
        include Dated
      end
      class Jar < ApplicationRecord
        scope :named, ->(label) { where(label:) } # here: named
        scope :honey, -> { named("honey") } # go: named -> named
        default_scope { honey }
      end
      # file: lib/use.rb
      Jar.honey.named("a") # type: Jar::ActiveRecord_Relation
      Kiosk.open.newest.first # type: Kiosk? # go: newest -> newest
      Jar.honey.namd("a") # expect: UndefinedMethod
    RUBY
  end

  it "are not all that a scope may give" do
    expect_marks <<~RUBY
      # file: app/models/all.rb
      class Shop < ApplicationRecord; end
      class Jar < ApplicationRecord
        scope :latest, -> { order(:id).last }
        scope :labels, ->(all) { all ? pluck(:label) : none }
        scope :sellers, -> { Shop.where(id: 1) }
        scope :perhaps, ->(label) { Jar.where(label:) if label }
        scope :given, ->(jars = nil) { jars ||= all }
        scope :narrowed, ->(label) { jars = all; jars = jars.perhaps(label) if label; jars }
        scope :endless, -> { endless }
      end
      Jar.given # type: Jar::ActiveRecord_Relation | untyped
      Jar.narrowed("a") # type: Jar::ActiveRecord_Relation
      Jar.endless # type: Jar::ActiveRecord_Relation | untyped
      Jar.latest # type: Jar::ActiveRecord_Relation | untyped
      Jar.labels(true) # type: Jar::ActiveRecord_Relation | untyped
      Jar.sellers # type: Jar::ActiveRecord_Relation | untyped
      Jar.perhaps("a") # type: Jar::ActiveRecord_Relation
    RUBY
  end
end
