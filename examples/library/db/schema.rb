# frozen_string_literal: true

ActiveRecord::Schema.define(version: 1) do
  create_table "books" do |t|
    t.string "title", null: false
    t.string "author", null: false
  end
end
