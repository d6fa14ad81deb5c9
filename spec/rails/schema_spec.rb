# frozen_string_literal: true

require "ril/rails/schema"

RSpec.describe Internal::Rails::Schema do
  # A column that may be null has a "?".
  def columns(table) = table.columns.map { "#{_1.name}:#{_1.type}#{"[]" if _1.array?}#{"?" if _1.null?}" }.join(" ")

  describe ".from_ruby" do
    def table(text)
      described_class.from_ruby(RIL.parse("ActiveRecord::Schema[8.0].define(version: 1) do\n#{text}\nend")).table("a")
    end

    {
      "t.string :b, :c, null: false; t.index :b" => "b:string c:string",
      "t.timestamps" => "created_at:datetime updated_at:datetime",
      "t.references :b, polymorphic: true; t.belongs_to :c, type: :uuid" => "b_type:string? b_id:integer? c_id:uuid?",
      "t.decimal :b, precision: 8; t.decimal :c, precision: 8, scale: 2" => "b:integer? c:decimal?",
      "t.column :b, 'varchar(3)'; t.virtual :c, type: :date; t.text :d, array: true" => "b:string? c:date? d:text[]?",
      "t.enum :b, enum_type: :mood; t.geometry :c" => "b:enum? c:unknown?"
    }.each do |body, expected|
      it "reads #{body}" do
        found = table("create_table('a', id: false) { |t| #{body} }")

        expect([columns(found), found.primary_key, found.complete?]).to eq([expected, nil, true])
      end
    end

    it "reads primary keys" do
      tables = ["", ", id: :uuid", ", primary_key: 'c', id: { type: :string }", ", primary_key: %w[b c]"]
               .map { table("create_table('a'#{_1}) { |t| t.date 'b' }") }

      expect(tables.map(&:primary_key)).to eq(["id", "id", "c", %w[b c]])
      expect(tables.map { columns(_1) }).to eq(["id:integer b:date?", "id:uuid b:date?", "c:string b:date?", "b:date"])
    end

    it "locates columns" do
      expect(table("create_table 'a' do |t|\n  t.date 'b'\nend").columns.map { _1.location.to_s })
        .to eq(["(string):2:1", "(string):3:10"])
    end
  end

  describe ".from_migrations" do
    def migrate(*bodies)
      programs = ["create_table(:a) { |t| t.string :b }", *bodies].each_with_index.map do |body, index|
        RIL.parse(<<~RUBY, path: "#{index + 9}_step.rb")
          class Step < ActiveRecord::Migration[4.2]
            def self.up; #{body}; end
            def self.down = drop_table(:a)
            def self.add_date(name) = add_column(:a, name, :date)
          end
        RUBY
      end
      described_class.from_migrations(programs.reverse)
    end

    {
      "add_column :a, :c, :date, null: false; remove_column :a, :b" => "c:date",
      "rename_column :a, :b, :c; change_column :a, :c, :text; change_column_null :a, :c, false" => "c:text",
      "change_table(:a) { |t| t.remove :b; t.references :c }" => "c_id:integer?",
      "add_timestamps :a" => "b:string? created_at:datetime? updated_at:datetime?",
      "%i[c d].each { |name| add_date name }" => "b:string? c:date? d:date?",
      "reversible { |way| way.up { add_reference :a, :c }; way.down { drop_table :a } }" => "b:string? c_id:integer?",
      "rename_column :a, :x, :y if old?; change_column name, :x, :text; execute 'UPDATE a SET b = 1'" => "b:string?"
    }.each do |body, expected|
      it "replays #{body}" do
        table = migrate(body).table("a")

        expect([columns(table), table.complete?]).to eq(["id:integer #{expected}", true])
      end
    end

    [
      "add_column :a, :c, :date if new?", "return if old?; remove_column :a, :b", "add_column :a, name, :date",
      "add_column name, :c, :date", "execute 'ALTER TABLE a ADD c date'", "add_attachment :a, :photo",
      "change_table(:a) { |t| audit(t) }", "drop_table :a if old?", "up; up"
    ].each do |body|
      it "is not sure of the columns after #{body}" do
        expect(migrate(body).table("a")).not_to be_complete
      end
    end

    it "renames, joins and drops tables" do
      schema = migrate("rename_table :a, :b; create_table :c", "drop_table :c; create_join_table :x_tarts, :x_cakes")

      expect(schema.tables.map(&:name)).to eq(%w[b x_cakes_tarts])
      expect(columns(schema.table("x_cakes_tarts"))).to eq("x_tart_id:integer x_cake_id:integer")
    end
  end

  describe ".from_sql" do
    def read(text) = described_class.from_sql("structure.sql", text)

    let(:postgres) { <<~'SQL' }
      \restrict abc
      CREATE TYPE public.mood AS ENUM ('a', 'b\');
      CREATE DOMAIN public.price AS numeric(8,2);
      CREATE FUNCTION f() RETURNS void AS $_$ BEGIN; CREATE TABLE inner_one (a int); END $_$;
      -- It's a comment; CREATE TABLE commented (a int);
      CREATE TABLE public.a (
          id bigint NOT NULL,
          "é" character varying(3)[] DEFAULT '{a,b}'::character varying[], key public.mood,
          at timestamp(6) without time zone NOT NULL,
          cost public.price CHECK (cost IS NOT NULL),
          whole numeric(10,0),
          CONSTRAINT positive CHECK ((id > 0))
      );
      CREATE TABLE audit.logs (a inet);
      CREATE TABLE public.child (b int) INHERITS (public.a);
      CREATE TABLE public.part PARTITION OF public.a DEFAULT;
      CREATE VIEW public.seen AS SELECT 1;
      ALTER TABLE ONLY public.a
          ADD CONSTRAINT a_pkey PRIMARY KEY (id, at);
    SQL

    it "reads PostgreSQL, also with a byte order mark and CRLF" do
      [postgres, "\uFEFF#{postgres.gsub("\n", "\r\n")}"].map { read(_1) }.each do |schema|
        expect(schema.tables.map(&:name)).to eq(%w[a audit.logs])
        expect(columns(schema.table("public.a")))
          .to eq("id:integer é:string[]? key:enum? at:datetime cost:decimal? whole:integer?")
        expect(schema.table("a").primary_key).to eq(%w[id at])
        expect(schema.table("a").column("key").location.to_s).to eq("structure.sql:8:70")
        expect(schema.table("logs").name).to eq("audit.logs")
      end
    end

    it "reads MySQL" do
      table = read(<<~'SQL').table("a")
        /*!40101 SET NAMES utf8 */;
        CREATE TABLE `a` (
          `id` bigint unsigned NOT NULL AUTO_INCREMENT,
          `b` tinyint(1) DEFAULT '0' COMMENT 'it\'s; fine',
          `key` enum('x','y') CHARACTER SET utf8mb4 NOT NULL,
          PRIMARY KEY (`id`),
          KEY `by_b` (`b`)
        ) ENGINE=InnoDB;
      SQL

      expect([columns(table), table.primary_key]).to eq(["id:integer b:boolean? key:string", "id"])
    end

    it "reads SQLite" do
      table = read('CREATE TABLE IF NOT EXISTS "a" ("id" integer PRIMARY KEY AUTOINCREMENT, "b" blob);').table("a")

      expect([columns(table), table.primary_key]).to eq(["id:integer b:binary?", "id"])
    end

    it "takes what it can from a file that is cut off or is no text" do
      expect(read("CREATE TABLE a (b int, c 'd").table("a")).not_to be_complete
      expect(read("\xFF\x00 CREATE; CREATE TABLE; ALTER TABLE ) /* $$").tables).to be_empty
    end
  end
end
