# frozen_string_literal: true

require_relative "../support/rails_apps"

RSpec.describe "ActiveSupport's macros" do
  include RailsApps

  it "give a concern's blocks to its includers" do
    expect_marks <<~RUBY
      # file: app/models/all.rb
      module Counted
        extend ActiveSupport::Concern
        included do
          class_attribute :step, default: 1
          delegate :size, to: :list
        end
        class_methods do
          def total = 1.5 # here: total
        end
      end
      class Till
        include Counted
        def list = [1]
      end
      Till.total # type: Float # go: total -> total
      Till.step # type: Integer | untyped
      Till.new.size # type: Integer
    RUBY
  end

  it "delegate" do
    expect_marks <<~RUBY
      # file: app/models/all.rb
      class Till
        def self.count = 1
        def sum(tax) = 1.5
      end
      class Desk
        delegate :sum, to: :till # go: till -> till # here: sum
        delegate :sum, to: :spare, prefix: true, allow_nil: true
        delegate :count, to: Till, prefix: :till
        delegate :floors, to: :class
        def self.floors = :two
        def till = Till.new # here: till
        def spare = (Till.new if rand > 0.5)
      end
      class Front
        delegate_missing_to :desk # go: desk -> desk
        def desk = Desk.new # here: desk
      end
      Desk.new.sum(1) # type: Float # go: sum -> sum
      Desk.new.spare_sum(1) # type: Float?
      Desk.new.till_count # type: Integer
      Desk.new.floors # type: Symbol
      Desk.new.summ(1) # expect: UndefinedMethod
      Front.new.summ(1)
    RUBY
  end

  it "keep values in classes and modules" do
    expect_marks <<~RUBY
      # file: app/models/all.rb
      module Prices
        mattr_accessor :unit, default: :euro # here: unit
        mattr_reader(:rate) { 1.5 }
      end
      class Till
        class_attribute :limit, instance_writer: false
        self.limit = 1
      end
      Prices.unit # type: Symbol | untyped # go: unit -> unit
      Prices.rate # type: Float
      Till.new.limit # type: Integer?
      Till.limit? # type: bool
    RUBY
  end

  it "keep current attributes, which may also be set by name" do
    expect_marks <<~RUBY
      # file: app/models/current.rb
      class Current < ActiveSupport::CurrentAttributes
        attribute :till # here: till
        attribute :zone, default: "UTC"
        def greeting = :hello
      end
      Current.till = 1
      Current.set(till: "one") { 1 }
      Current.till # type: Integer? | untyped # go: till -> till
      Current.zone # type: nil | untyped
      Current.greeting # type: Symbol
    RUBY
  end
end
