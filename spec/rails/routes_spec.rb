# frozen_string_literal: true

require "ril/rails/inflector"
require "ril/rails/routes"

RSpec.describe Internal::Rails::Routes do
  def read(body, api_only: false, **files)
    program = RIL.parse("Rails.application.routes.draw do\n#{body}\nend")
    described_class.new(program, Internal::Rails::Inflector.new, api_only:) do |name|
      RIL.parse(files[name.to_sym]) if files.key?(name.to_sym)
    end
  end

  def listing(routes) = routes.routes.map { "#{_1.name} #{_1.controller}##{_1.action}".strip }.join(", ")

  {
    "root 'a#b'" => "root a#b",
    "get 'sign-in/help'; post 'x/:id' => 'a#b'" => "sign_in_help sign_in#help, a#b",
    "get 'old', to: redirect('/'); match 'a', to: 'a#b', via: :all, as: nil" => "old #, a#b",
    "resources :cakes, except: %i[create update destroy]" =>
      "cakes cakes#index, new_cake cakes#new, edit_cake cakes#edit, cake cakes#show",
    "resource :oven, only: %i[create show]" => "oven ovens#show, ovens#create",
    "resources :sheep, only: :index" => "sheep_index sheep#index",
    "resources :cakes, only: :show, as: :buns, controller: :tarts, module: :shop" => "bun shop/tarts#show",
    "resources(:cakes, only: []) { member { get :a }; get :b, on: :collection; get :c, on: :new; get :d }" =>
      "a_cake cakes#a, b_cakes cakes#b, c_new_cake cakes#c, cake_d cakes#d",
    "resources(:cakes, only: [], shallow: true) { resources :slices, only: %i[index show] }" =>
      "cake_slices slices#index, slice slices#show",
    "namespace(:admin) { root to: 'a#b'; get 'c', to: '/c#d'; get :e }" =>
      "admin_root admin/a#b, admin_c c#d, admin_e admin#e",
    "scope('x', as: :y, module: :z) { controller(:c) { constraints(a: 1) { get :d } } }" => "y_d z/c#d",
    "with_options(only: :index) { |r| r.resources :a_cakes }; with_options(to: 'a#b') { get :c }" =>
      "a_cakes a_cakes#index, c a#b",
    "concern(:tagged) { |o| resources :tags, o.merge(only: :index) }; resources :cakes, only: [], concerns: :tagged" =>
      "cake_tags tags#index",
    "scope(controller: :a, action: :b) { get :c, action: :d }" => "c a#b",
    "direct(:home) { url_for(1) }" => "home #",
    "if open? then get 'a/b' else get 'c/d' end" => "a_b a#b, c_d c#d",
    'pages = %w[a b]; pages.each { |page| get page, to: "pages##{page}", as: :"#{page}_page" }' =>
      "a_page pages#a, b_page pages#b"
  }.each do |body, expected|
    it "reads #{body}" do
      expect(listing(read(body))).to eq(expected)
      expect(read(body)).to be_complete
    end
  end

  [
    "devise_for :users", "resources name", "get path", "get 'a', as: name", "get 'a', **more", "get 'a', more",
    "scope(as: name) { get 'a/b' }", "resources :cakes, only: actions", "pages.each { get 'a/b' }", "draw :missing",
    "ActiveAdmin.routes(self)", "namespace(:a, &more)", "names = [:a]; names << b; resources(*names)",
    "name = :a; name = :b if c; resources name", "concern(:a) { concerns :a, :a }; concerns :a"
  ].each do |body|
    it "does not know all helpers of #{body}" do
      expect(read(body)).not_to be_complete
    end
  end

  it "reads the routes in the block of an unknown call" do
    expect(listing(read("authenticate(:user) { get 'a/b' }"))).to eq("a_b a#b")
  end

  it "draws other files, also one that draws itself" do
    expect(listing(read("namespace(:admin) { draw :more }", more: "get 'a/b'"))).to eq("admin_a_b admin/a#b")
    expect(read("draw :more", more: "draw :more; draw :more")).not_to be_complete
  end

  it "leaves out forms for an API" do
    expect(read("resource :oven", api_only: true).routes.map(&:action)).to eq(%w[show update destroy create])
  end

  it "points at the call and at the literal of the action" do
    routes = read("get 'x', to: 'a#x'\nresources(:cakes, only: [:show]) { get :cut }\nresource :oven").routes

    expect(routes.first(4).map { [_1.node.line, _1.action_node&.source] })
      .to eq([[2, "'a#x'"], [3, ":cut"], [3, ":show"], [4, nil]])
  end

  it "gives both names that an engine may have, unless one is chosen" do
    routes = read("mount Blog::Engine => '/b'; mount Shop::Engine, at: '/s', as: :store; mount Jobs::Web => '/j'")

    expect(routes.mounted.map(&:name)).to eq(%w[blog blog_engine store])
    expect(routes.routes.last.name).to eq("jobs_web")
  end
end
