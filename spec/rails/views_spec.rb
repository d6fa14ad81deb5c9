# frozen_string_literal: true

require_relative "../support/rails_apps"

RSpec.describe "Rails views" do
  include RailsApps

  it "see the variables of their controller, and the helpers" do
    expect_marks <<~RUBY
      # file: config/routes.rb
      Rails.application.routes.draw { resources :shops }
      # file: app/controllers/all.rb
      class ShopsController < ActionController::Base
        helper_method :visitor # here: shared
        helper do
          def inline = 1.5
        end
        def show = @thing = 1
        private def visitor = :guest
      end
      class JarsController < ActionController::Base
        def show = @thing = "jar"
      end
      # file: app/helpers/shops_helper.rb
      module ShopsHelper
        def price(amount) = shops_path # here: price
      end
      # file: app/views/shops/show.html.erb
      <% thing = @thing # type: Integer? | untyped %>
      <% who = visitor # type: Symbol | untyped # go: visitor -> shared %>
      <% text = price(1) # type: String | untyped # go: price -> price %>
      <% number = inline # type: Float | untyped %>
      <% link_to("a", "b") # type: ActiveSupport::SafeBuffer %>
      <% price(1, 2) # expect: WrongArguments %>
      <% pryce(1) # expect: UndefinedMethod %>
      # file: app/views/shops/show.json.jbuilder
      thing = @thing # type: Integer? | untyped
    RUBY
  end

  it "get helpers that are defined in place, or named from within a concern" do
    expect_marks <<~RUBY
      # file: app/controllers/all.rb
      module Sorting
        extend ActiveSupport::Concern
        included { helper Arrows }
        module Arrows
          def arrow = :up # here: arrow
        end
      end
      class ShopsController < ActionController::Base
        include Sorting
        helper_method def pages(count) = 1 # here: pages
      end
      # file: app/views/shops/show.html.erb
      <% count = pages(2) # type: Integer # go: pages -> pages %>
      <% sign = arrow # go: arrow -> arrow %>
    RUBY
  end

  it "get a helper method from whichever controller renders" do
    expect_marks <<~RUBY
      # file: app/controllers/all.rb
      class ApplicationController < ActionController::Base
        helper_method :title
        def title = :plain
      end
      class ShopsController < ApplicationController
        def title = "Shops"
      end
      # file: app/views/shops/show.html.erb
      <% text = title # type: String | Symbol | untyped %>
    RUBY
  end

  it "see the variables of another controller that renders them" do
    expect_marks <<~RUBY
      # file: app/controllers/all.rb
      class ShopsController < ActionController::Base
        def show = @thing = 1
      end
      class JarsController < ActionController::Base
        def show
          @thing = "jar"
          render "shops/show"
        end
      end
      # file: app/views/shops/show.html.erb
      <% thing = @thing # type: Integer | String | nil | untyped %>
    RUBY
  end

  it "pass locals and collections to partials" do
    expect_marks <<~RUBY
      # file: app/models/shop.rb
      class Shop < ApplicationRecord; end
      # file: app/controllers/shops_controller.rb
      class ShopsController < ActionController::Base
        def index = @shops = Shop.all
      end
      # file: app/views/shops/index.html.erb
      <% render "row", size: 1 # calls: shops/_row.html.erb %>
      <% render partial: "row", locals: { size: 1.5 } %>
      <% render @shops # calls: shops/_shop.html.erb %>
      <% render partial: "card", collection: @shops, as: :item %>
      <% render "strict", size: 1 %>
      # file: app/views/shops/_row.html.erb
      <% value = size # type: Float | Integer | untyped %>
      # file: app/views/shops/_shop.html.erb
      <% value = shop # type: Shop | untyped %>
      <% value = shop_counter # type: Integer | untyped %>
      # file: app/views/shops/_card.html.erb
      <% value = item # type: Shop | untyped %>
      # file: app/views/shops/_strict.html.erb
      <%# locals: (size:, unit: :cm) %>
      <% value = size # type: Integer | untyped %>
      <% value = unit # type: Symbol | untyped %>
    RUBY
  end
end
