# frozen_string_literal: true

require_relative "../support/rails_apps"

RSpec.describe "Rails controllers" do
  include RailsApps

  it "are reached by routes, through their filters" do
    expect_marks <<~RUBY
      # file: config/routes.rb
      Rails.application.routes.draw do
        get "a", to: "shops#index", as: :all # here: all # calls: Base#log, ShopsController#index
        get "b", to: "shops#show" # calls: Base#sign_in, ShopsController#load, ShopsController#show, shops/show.html.erb
      end
      # file: app/controllers/shops_controller.rb
      class Base < ActionController::Base
        before_action :sign_in
        after_action :log, except: :show
        def sign_in = 1 # here: sign_in
        def log = 1
      end
      class ShopsController < Base
        skip_before_action :sign_in, only: :index # go: sign_in -> sign_in
        before_action :load, only: %i[show] # go: show -> show
        def index
          all_path # type: String | untyped # go: all_path -> all
          al_path # expect: UndefinedMethod
        end
        def show = 1 # here: show
        private def load = 1
      end
      # file: app/views/shops/show.html.erb
      <p>
    RUBY
  end

  it "take filters, actions and helpers from concerns" do
    expect_marks <<~RUBY
      # file: config/routes.rb
      Rails.application.routes.draw do
        get "a", to: "shops#export" # calls: Exporting#export, Exporting#prepare, ShopsController#load
        get "b", to: "shops#index" # calls: ShopsController#index
      end
      # file: app/controllers/shops_controller.rb
      module Exporting
        extend ActiveSupport::Concern
        included do
          before_action :prepare, only: :export # go: export -> export
          helper_method :format_name
        end
        def export = 1 # here: export
        def prepare = 1
        def format_name = :csv
      end
      class ShopsController < ActionController::Base
        include Exporting
        with_options only: :export do
          prepend_before_action :load
        end
        with_options except: %i[export index] do |others|
          others.before_action :count # go: count -> count
        end
        rescue_from KeyError, with: :count # go: count -> count
        def index = 1
        def load = 1
        def count = 1 # here: count
      end
      # file: app/views/shops/other.html.erb
      <% name = format_name # type: Symbol | untyped %>
    RUBY
  end

  it "have parameters and flash types" do
    expect_marks <<~RUBY
      # file: app/controllers/shops_controller.rb
      class ShopsController < ActionController::Base
        add_flash_types :warning # here: warning
        def create
          params.require(:shop).permit(:name) # type: ActionController::Parameters | untyped
          params.permit(:name) # type: ActionController::Parameters
          params.expect(shop: [:name]) # type: ActionController::Parameters | untyped
          edit_polymorphic_path(1) # type: String
          warning # go: warning -> warning
          notice # type: String | untyped
        end
      end
      # file: app/views/shops/create.html.erb
      <% text = warning # go: warning -> warning %>
      <% text = alert # type: String | untyped %>
    RUBY
  end

  it "have the helpers of Devise" do
    expect_marks <<~RUBY
      # file: app/models/shop.rb
      class Shop < ApplicationRecord
        devise :database_authenticatable # here: devise
      end
      # file: app/controllers/shops_controller.rb
      class ShopsController < ActionController::Base
        before_action :authenticate_shop! # go: authenticate_shop! -> devise
        def show
          current_shop # type: Shop? | untyped
        end
      end
    RUBY
  end

  it "render by name" do
    expect_marks <<~RUBY
      # file: app/controllers/shops_controller.rb
      class ShopsController < ActionController::Base
        def create
          render :new # calls: shops/new.html.erb
          render action: "new", layout: "wide" # calls: layouts/wide.html.erb, shops/new.html.erb
          render "jars/show" # calls: jars/show.html.erb
          render partial: "row" # calls: shops/_row.html.erb
          render "\\xFF" # calls: nothing
          render json: :new # calls: nothing
        end
      end
      # file: app/views/shops/new.html.erb
      <p>
      # file: app/views/shops/_row.html.erb
      <p>
      # file: app/views/jars/show.html.erb
      <p>
      # file: app/views/layouts/wide.html.erb
      <p>
    RUBY
  end

  it "choose their layouts" do
    expect_marks <<~RUBY
      # file: config/routes.rb
      Rails.application.routes.draw do
        get "a", to: "shops#show" # calls: layouts/wide.html.erb
        get "b", to: "shops#index" # calls: layouts/application.html.erb
        get "c", to: "jars#show" # calls: JarsController#pick, layouts/application.html.erb, layouts/wide.html.erb
        get "d", to: "lids#show" # calls: nothing
      end
      # file: app/controllers/all.rb
      class ApplicationController < ActionController::Base; end
      class ShopsController < ApplicationController
        layout "wide", only: :show
      end
      class JarsController < ApplicationController
        layout :pick # go: pick -> pick
        private def pick = ("wide" if params[:wide]) # here: pick
      end
      class LidsController < ApplicationController
        layout false
      end
      # file: app/views/layouts/wide.html.erb
      <p>
      # file: app/views/layouts/application.html.erb
      <p>
    RUBY
  end

  it "lie in the namespace of an isolated engine" do
    expect_marks <<~RUBY
      # file: blog/lib/blog/engine.rb
      module Blog
        class Engine < ::Rails::Engine
          isolate_namespace Blog
        end
      end
      # file: blog/config/routes.rb
      Blog::Engine.routes.draw do
        resources :posts, only: :index # here: posts # calls: Blog::PostsController#index, blog/posts/index.html.erb
      end
      # file: blog/app/controllers/blog/posts_controller.rb
      module Blog
        class PostsController < ActionController::Base
          def index = @count = 1
        end
      end
      # file: blog/app/helpers/blog/posts_helper.rb
      module Blog
        module PostsHelper
          def headline = :news
        end
      end
      # file: blog/app/views/blog/posts/index.html.erb
      <% text = headline # type: Symbol | untyped %>
      <% count = @count # type: Integer? | untyped %>
      <% path = posts_path # go: posts_path -> posts %>
    RUBY
  end
end
