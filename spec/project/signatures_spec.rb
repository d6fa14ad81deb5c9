# frozen_string_literal: true

RSpec.describe "signatures" do
  # Each `# => Type` is replaced with the type of what starts its line, and the text must come out the same.
  def expect_types(ruby, rbs = "")
    path = write("main.rb", ruby)
    project = RIL::Project.new([path, write("sig/main.rbs", rbs)])
    found = ruby.each_line.with_index(1).map do |text, line|
      text.sub(/# => .*/) { "# => #{project.type_at(path, line, text[/\A */].size)}" }
    end

    expect(found.join).to eq(ruby).and include("# => ")
  end

  describe "of Ruby's own classes" do
    it "mean the same in each version of rbs" do
      expect_types(<<~RUBY)
        word = "a b".split.first # => String?
        lock = Mutex.new.locked? # => bool
        table = ["a"].to_h { [_1, 1.5] } # => Hash[String, Float]
        numbers = (1..3).to_a # => Array[Integer]
        die = rand(6) # => Integer
      RUBY
    end

    {
      "Queue.new.push(1.5).pop" => "Float",
      "(list = [1]; Object.const_set(:LIST, list); LIST << 1.5; list.last)" => "Float",
      "[1, 2].max(nil)" => "Integer",
      "[1].find(nil) { false }" => "NilClass",
      "3.divmod(1.5).first" => "Integer",
      "'a'.match(/a/)[2..3]" => "NilClass"
    }.each do |code, name|
      it "do not rule out #{name} for #{code}" do
        path = write("main.rb", "found = #{code}\n")

        expect(RIL::Project.new([path]).type_at(path, 1, 0)).to satisfy { !_1.complete? || _1.classes.include?(name) }
      end
    end
  end

  describe "in RBS files" do
    it "add nil for implicitly-returns-nil, on a method or on one overload" do
      expect_types(<<~RUBY, <<~RBS)
        whole = Shelf.top # => String?
        one = Shelf.take # => String?
        other = Shelf.take(2) # => Integer
      RUBY
        class Shelf
          %a{implicitly-returns-nil}
          def self.top: () -> String
          def self.take: %a{implicitly-returns-nil} () -> String | (Integer) -> Integer
        end
      RBS
    end

    it "follow aliases of classes and modules, and survive a cycle of them" do
      expect_types(<<~RUBY, <<~RBS)
        class Written; end
        made = Basket.new # => Shop::Cart
        nested = Store::Cart.new.twin # => Shop::Cart | Trolley
        reopened = Shop::Cart.new.size # => Integer
        inherited = Trolley.new.id # => Symbol
        written = Declared.new # => Written
        lost = Hen.new # => untyped
      RUBY
        module Shop
          type id = Symbol
          class Cart
            def twin: () -> Basket
            def id: () -> Store::id
          end
        end
        class Basket = Store::Cart
        module Store = Shop
        class Store::Cart
          def size: () -> Integer
        end
        class Trolley < Basket end
        class Declared = Written
        class Hen = Egg
        class Egg = Hen
      RBS
    end

    it "look up names by `use`, and then in the declarations around them" do
      expect_types(<<~RUBY, <<~RBS)
        single = Desk.item # => Shop::Item
        renamed = Desk.till # => Shop::Till
        wildcard = Desk.letter # => Post::Letter | Shop::Letter
        outside = Shop::Shelf.label # => String
        superclass = Shop::Letter.new.stamp # => Integer
      RUBY
        use Shop::Item, Shop::Till as Register
        use Post::*
        class Item end
        class Letter end
        module Post
          class Letter
            def stamp: () -> Integer
          end
        end
        module Shop
          class Item end
          class Till end
          class String end
          class Letter < Letter end
        end
        class Shop::Shelf
          def self.label: () -> String
        end
        class Desk
          def self.item: () -> Item
          def self.till: () -> Register
          def self.letter: () -> Letter
        end
      RBS
    end

    it "take `...` for the overloads of another declaration, or else for inherited ones" do
      expect_types(<<~RUBY, <<~RBS)
        inherited = Child.new.size # => Integer
        added = Child.new.find(1) # => Symbol
        kept = Child.new.find # => Float
        later = Child.new.name # => String
      RUBY
        class Parent
          def size: () -> Integer
          def find: () -> Float
        end
        class Child < Parent
          def size: ...
          def find: (Integer) -> Symbol | ...
          def name: (Integer) -> nil | ...
        end
        class Child
          def name: () -> String
        end
      RBS
    end

    it "match the parameters of a class by their places" do
      expect_types(<<~RUBY, <<~RBS)
        second = [1.5].second # => Float?
        hidden = [1.5].echo(:a) # => Symbol
      RUBY
        class Array[Thing]
          def second: () -> Thing?
          def echo: [Thing] (Thing) -> Thing
        end
      RBS
    end

    it "give a variable only what surely stands in its place" do
      expect_types(<<~RUBY, <<~RBS)
        second = Tool.second([1, "a"]) # => String
        unrelated = Tool.size_of([1.5]) # => untyped
        by_keyword = Tool.pick(1, default: "a") # => Integer | untyped
        by_proc = Tool.run(1, -> { "a" }) # => Integer | untyped
        record = Tool.record # => Hash[String | Symbol, Integer]
      RUBY
        interface _Two[A, B]
          def to_ary: () -> [A, B]
        end
        interface _Sized[T]
          def size: () -> T
        end
        class Tool
          def self.second: [A, B] (_Two[A, B]) -> B
          def self.size_of: [T] (_Sized[T]) -> T
          def self.pick: [T] (T, default: T) -> T
          def self.run: [T] (T, ^() -> T) -> T
          def self.record: () -> { "a" => Integer, b: Integer }
        end
      RBS
    end

    it "ask for the methods of an included interface, and allow `void` as older versions do" do
      expect_types(<<~RUBY, <<~RBS)
        chosen = Tool.read(1) # => Symbol
        old = Tool.void(1) # => Float
      RUBY
        interface _Text
          def upcase: () -> String
        end
        interface _Source
          include _Text
          include _Source
        end
        class Tool
          def self.read: (_Source) -> String | (Integer) -> Symbol
          def self.void: (void) -> Float
        end
      RBS
    end

    it "stop expanding aliases that stand for a huge type" do
      levels = Array.new(4) { "type t#{_1} = [#{Array.new(300, "t#{_1 + 1}").join(", ")}]\n" }

      expect_types("size = HUGE.size # => Integer\n", "#{levels.join}HUGE: t0")
    end
  end

  describe "in comments" do
    it "give a method its whole type" do
      expect_types(<<~RUBY)
        class Cart
          # Finds one.
          # @rbs (Integer) -> String
          #    | (Symbol) -> Float -- by its name
          def find(key) = unknown

          #: (
          #|   Integer
          #| ) -> Symbol
          def label(key) = unknown

          #: () -> Symbol
          # @rbs skip
          def skipped = 1
        end
        by_number = Cart.new.find(1) # => String
        by_name = Cart.new.find(:a) # => Float
        label = Cart.new.label(1) # => Symbol
        skipped = Cart.new.skipped # => Integer
      RUBY
    end

    it "give a method the types of its parts" do
      expect_types(<<~RUBY)
        class Cart
          # @rbs name: String -- as it is printed
          # @rbs *sizes: Integer
          # @rbs price: Float?
          # @rbs **tags: Symbol
          # @rbs &block: ? (String) -> void
          # @rbs return: Array[
          #   Symbol]
          def add(name, other, *sizes, price: nil, **tags, &block)
            name # => String
            other # => Rational
            sizes # => Array[Integer]
            price # => Float?
            tags # => Hash[Symbol, Symbol]
            unknown
          end
        end
        added = Cart.new.add(unknown, 1r, unknown, price: unknown) { 1 } # => Array[Symbol]
      RUBY
    end

    it "give a method its result after its parameters" do
      expect_types(<<~RUBY)
        class Cart
          def total(rate = 1) #: Float
            unknown
          end

          def name = unknown #: String

          def size(
            first #: String
          ) #: Integer
            unknown
          end

          def hidden #:nodoc:
            :a
          end
        end
        total = Cart.new.total { 1 } # => Float
        name = Cart.new.name # => String
        size = Cart.new.size(1) # => Integer
        hidden = Cart.new.hidden # => Symbol
      RUBY
    end

    it "give types to attributes and instance variables" do
      expect_types(<<~RUBY)
        class Cart
          # @rbs @size: Integer
          # @rbs self.@size: Symbol

          attr_reader :name, :title #: String
          #: Float?
          attr_accessor :price

          class Inner
            def size = @size
          end

          def size = @size
          def self.size = @size
        end
        title = Cart.new.title # => String
        price = Cart.new.price # => Float?
        size = Cart.new.size # => Integer
        of_class = Cart.size # => Symbol
        inner = Cart::Inner.new.size # => nil | untyped
      RUBY
    end

    it "give types to what is assigned" do
      expect_types(<<~RUBY)
        LIMIT = unknown #: Integer
        @names = [] #: Array[String]
        text = unknown(
          1
        ) #: String?
        cast = text #: as !nil
        exact = [1].first #: Numeric?
        vague = [1.5] #: untyped
        wrong = [1.5] #: not a type
        @cached ||= unknown #: Symbol
        LIMIT # => Integer
        @names # => Array[String]
        text # => String?
        cast # => String
        exact # => Integer?
        vague # => Array[Float]
        wrong # => Array[Float]
        @cached # => Symbol?
      RUBY
    end

    it "read names as Ruby does, but for the type parameters of the class" do
      expect_types(<<~RUBY)
        class Item; end
        class Base
          class Part; end
        end
        # @rbs generic Item
        class Box < Base
          def part = unknown #: Part
          def item = 1.5 #: Item
        end
        part = Box.new.part # => Base::Part
        item = Box.new.item # => Float
      RUBY
    end

    it "are not read from within a string" do
      expect_types(<<~RUBY)
        TEXT = "
        #: () -> String # "
        def size = 1
        found = size # => Integer
      RUBY
    end
  end
end
