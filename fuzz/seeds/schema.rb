ActiveRecord::Schema[7.1].define(version: 2024_01_01_000000) do
  create_enum "mood", ["calm", "busy"]
  create_table "shops", id: :uuid, force: :cascade do |t|
    t.string "name", "town", null: false
    t.decimal "rent", precision: 8, scale: 2
    t.text "tags", array: true
    t.enum "mood", enum_type: "mood"
    t.virtual "opened", type: :date
    t.column "code", "varchar(3)"
    t.timestamps null: true
  end
  create_table "public.jars", primary_key: ["shop_id", "number"] do |t|
    t.references :shop, polymorphic: true, type: :uuid
    t.integer :number
  end
  create_table "lids", primary_key: "code", id: { type: :string }
end
