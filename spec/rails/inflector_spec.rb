# frozen_string_literal: true

require "ril/rails/inflector"

RSpec.describe Internal::Rails::Inflector do
  def inflector(body = "", locale: ":en")
    described_class.new([RIL.parse("ActiveSupport::Inflector.inflections(#{locale}) do |inflect|\n#{body}\nend")])
  end

  {
    "order" => "orders", "category" => "categories", "day" => "days", "half" => "halves", "knife" => "knives",
    "address" => "addresses", "status" => "statuses", "medium" => "media", "analysis" => "analyses",
    "sales_person" => "sales_people", "Woman" => "Women", "index" => "indices", "sheep" => "sheep", "" => ""
  }.each do |one, many|
    it "pairs #{one.inspect} with #{many.inspect}" do
      expect([one, many].map { inflector.pluralize(_1) }).to eq([many, many])
      expect(inflector.singularize(many)).to eq(one)
    end
  end

  it "changes case" do
    expect(inflector.camelize(:"admin/line_item")).to eq("Admin::LineItem")
    expect(inflector.underscore("Admin::HTMLPage2Go")).to eq("admin/html_page2_go")
    expect(inflector.classify("shop.line_items")).to eq("LineItem")
    expect(inflector.tableize("RecipeCard")).to eq("recipe_cards")
    expect(inflector.demodulize("Shop::Cart")).to eq("Cart")
  end

  it "follows the application's rules" do
    custom = inflector(<<~'RUBY')
      inflect.irregular "cow", "kine"
      inflect.uncountable %w[staff]
      inflect.plural(/(LOA)f$/i, '\1ves')
      inflect.singular "oaves", "oaf"
      %w[API OAuth].each { |word| inflect.acronym word }
    RUBY

    expect(%w[Cow staff loaf].map { custom.pluralize(_1) }).to eq(%w[Kine staff loaves])
    expect(%w[kine loaves].map { custom.singularize(_1) }).to eq(%w[cow loaf])
    expect([custom.camelize("api/my_oauth"), custom.underscore("API::MyOAuth")]).to eq(%w[API::MyOAuth api/my_oauth])
  end

  it "is equal to one with the same rules" do
    expect(inflector("inflect.acronym 'API'")).to eq(inflector("inflect.acronym('API')", locale: ""))
    expect(inflector("inflect.acronym 'API'")).not_to eq(inflector)
  end

  it "leaves out other locales and what is computed" do
    expect(inflector("inflect.irregular 'el', 'los'", locale: ":es")).to eq(inflector)
    expect(inflector('inflect.irregular a, ""; inflect.plural(/#{a}/, "b"); inflect.acronym')).to eq(inflector)
  end

  it "answers despite a broken rule or invalid text" do
    expect(inflector("inflect.plural(/a/, '\\k<none>')").pluralize("a")).to eq("a")
    expect(inflector.pluralize("a\xFF")).to eq("a\uFFFDs")
  end
end
