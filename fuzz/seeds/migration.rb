class Reshape < ActiveRecord::Migration[6.1]
  def change
    create_table(:jars) { |t| t.string :label }
    create_join_table :jars, :shops, table_name: :stock
    add_column :jars, :size, :integer, null: false
    rename_column :jars, :label, :name
    change_column :jars, :name, :text
    change_column_null :jars, :name, false
    change_table(:jars) { |t| t.remove :size; t.references :lid; t.rename :name, :title }
    %i[filled sold].each { |name| add_date name }
    reversible { |way| way.up { add_reference :jars, :shop } }
    add_timestamps :jars if new?
    remove_columns :jars, :filled, :sold
    execute "ALTER TABLE jars ADD price int"
    rename_table :jars, :pots
    drop_table :stock
  end

  def add_date(name) = add_column(:jars, name, :date)
end
