# frozen_string_literal: true

RSpec.describe RIL::Contracts do
  home = File.realpath(Dir.mktmpdir("ril"))

  before(:context) do
    @folder = home
    FileUtils.cp("#{Programs::FIXTURES}/evidence/methods.rb", home)
    @traced = ril("trace", "--", RbConfig.ruby, "methods.rb")
    @plain = ruby("methods.rb")
    @folder = nil
  end

  after(:context) { FileUtils.rm_rf(home) }

  let(:file) { "#{home}/.ril-contracts.json" }
  let(:contracts) { described_class.load(file) }

  it "come from a run that behaves as ever" do
    expect(@traced).to eq(@plain).and have_attributes(err: "", status: 0)
  end

  {
    "Object#equals" => ["(A, A) -> bool  where A is Integer | Symbol", "(Integer, Symbol) -> bot"],
    "Object#larger" => ["(A, A) -> A  where A is Float | Integer | String"],
    "Priced#price" => ["() -> Float"], "Cart.build" => ["() -> (BigCart | Cart)"], "BigCart#total" => ["() -> String"],
    "Cart#first_even" => ["(Array) -> Integer"], "Cart#kept" => ["() -> String"], "Cart#refuse" => ["() -> bot"],
    "Cart#forward" => ["(*untyped) -> Rational"], "Cart#unpack" => ["(untyped, *untyped) -> Integer"],
    "Cart#label" => ["({#hash, #to_s}) -> Integer"], "Mute#echo" => ["(Mute) -> Mute"],
    "User#active?" => ["() -> false"], "User#inactive?" => ["(true) -> Symbol"], "User#rank" => ["(Integer) -> Float"],
    "Recipe.cook" => ["() -> Integer"], "Recipe.twice" => ["(untyped, untyped) -> Integer"],
    "#<Class>#own" => ["() -> Cart"], "#<Cart>.single" => ["() -> Integer"]
  }.each do |name, signatures|
    it("read #{signatures.first} for #{name}") { expect(contracts[name].signatures).to match_array signatures }
  end

  it "tell a default from a passed argument" do
    total = contracts["Cart#total"]
    answers = [[], ["String"], [%w[String Symbol]], ["Float"], %w[String String]].map { total.returns(_1) }

    expect(answers).to eq [["Integer"], ["String"], %w[String Symbol], nil, nil]
  end

  it "bind arguments of every kind" do
    mixed = contracts["Cart#mixed"]

    expect(mixed.returns(%w[Integer Symbol], key: "Integer")).to eq ["Array"]
    expect(mixed.returns(%w[Integer String Float Symbol Symbol], key: "Integer", other: "NilClass", extra: "Rational"))
      .to eq ["Array"]
    expect(mixed.returns(%w[Integer Symbol], key: "Integer", other: "Symbol")).to be_nil
  end

  it "know the calls that raise" do
    equals = contracts["Object#equals"]

    expect([equals.returns(%w[Integer Symbol]), equals.raises?(%w[Integer Symbol]), equals.raises?(%w[Symbol Symbol])])
      .to eq [[], true, false]
    expect(contracts["User#rank"].raises?(["Integer"])).to be true
  end

  it "know where a method is defined" do
    expect(contracts["User#active?"]).to have_attributes(path: "methods.rb", line: 39, gem: nil)
    expect(contracts["Cart#none"]).to be_nil
  end

  it "are shown as text and as a graph" do
    expect(ril("contracts", "show", file, "-m", "larger").out)
      .to eq "Object#larger (methods.rb:7)\n  (A, A) -> A  where A is Float | Integer | String\n"
    expect(ril("contracts", "show", file, "--format", "svg").out).to include("b: as a", "#&lt;Class&gt;#own")
  end

  it "are printed as RBS that rbs accepts" do
    signatures = ril("contracts", "rbs", file).out

    expect(signatures).to include("def larger: [A] (A, A) -> A", "class BigCart < ::Cart", "def label: (::_Observed")
    expect(validate_rbs(signatures)).to have_attributes(status: 0)
  end

  describe "in a project" do
    let(:path) { write("use.rb", <<~RUBY) }
      flag = User.new.inactive?(true)
      User.new.active?(1, 2)
      User.new.act
      require "methods"
    RUBY
    let(:project) { RIL::Project.new([home, path], contracts: file) }

    it "give the types that the code does not" do
      expect(project.type_at(path, 1, 0)).to have_attributes(classes: ["Symbol"], observed?: true, complete?: false)
      expect(project.type_at("#{home}/methods.rb", 7, 11)).to have_attributes(observed?: false, complete?: true)
    end

    it "make the methods of define_method known" do
      expect(project.definitions_at(path, 1, 18).map(&:to_s)).to eq ["#{home}/methods.rb:39:7"]
      expect(project.completions_at(path, 3, 12)).to eq ["active?"]
      expect(RIL::Cops::WrongArguments.new.investigate(RIL.parse_file(path)) { project }.map(&:line)).to eq [2]
    end

    it "keep those methods when the file that made them is edited" do
      project.update("#{home}/methods.rb", "#{File.read("#{home}/methods.rb")}\nclass Later; end\n")

      expect(project.definitions_at(path, 1, 18).map(&:to_s)).to eq ["#{home}/methods.rb:39:7"]
    end

    it "give them to a class of the project though the file that made them is elsewhere" do
      alone = RIL::Project.new([write("user.rb", "class User; end\nUser.new.active?(1)")], contracts: file)

      expect(alone.completions_at(alone.paths.first, 2, 12)).to eq ["active?"]
    end

    it "are found by the commands" do
      expect(ril("type", "#{path}:1:1", home, "--contracts", file).out)
        .to eq "Symbol | untyped (incomplete, observed)\n"
    end
  end
end
