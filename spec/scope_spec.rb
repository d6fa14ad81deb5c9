# frozen_string_literal: true

RSpec.describe RIL::Scope do
  it "is named by the definitions around it" do
    program = RIL.parse(<<~RUBY)
      def helper; end
      module Shop
        class Cart < Base
          def total; end
          def self.build; end
          def Cart.empty; end
          class << self
            def find; end
          end
        end
        class ::Top::Level; end
      end
    RUBY

    expect(program.scopes.map(&:name)).to eq %w[<main> Object#helper Shop Shop::Cart Shop::Cart#total Shop::Cart.build
                                                Shop::Cart.empty #<Class:Shop::Cart> Shop::Cart.find Top::Level]
  end

  it "lists the statements of its blocks, and not those of the scopes in it" do
    main = RIL.parse("a = 1\nf { g if a }\ndef m = h").scopes.first

    expect(main.statements.map(&:type)).to eq %i[assign call block if call next next def]
  end

  it "tells locals from temporaries" do
    expect(scope_of("def m(a) = f(g) { |b| c = b }")).to have_attributes(locals: %i[a c b], temporaries: %i[__t1 __t2])
  end
end
