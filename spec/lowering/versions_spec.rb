# frozen_string_literal: true

RSpec.describe "the target version" do
  def parameters_of(program) = program.root.descendants(RIL::Parameter).map { _1.variable.name }

  it "decides whether `it` is a parameter" do
    expect(%w[3.1 3.3 3.4 4.0].map { parameters_of(RIL.parse("f { it }", ruby: _1)) }).to eq [[], [], [:it], [:it]]
  end

  it "comes from .ruby-version, unless it is given" do
    write(".ruby-version", "ruby-3.4.1\n")
    path = write("lib/a.rb", "f { it }")

    expect([RIL.parse_file(path).ruby, RIL.parse_file(path, ruby: "3.2").ruby]).to eq %w[3.4 3.2]
  end

  it "is the running Ruby's when .ruby-version names none" do
    write(".ruby-version", "system\n")

    expect(RIL.parse_file(write("a.rb", "1")).ruby).to eq RUBY_VERSION[/\d+\.\d+/]
  end

  it "gives way to newer syntax when nobody chose it" do
    expect(RIL.parse("a\n  && b").ruby).to eq "4.0"
  end

  it "refuses newer syntax when it was chosen", :aggregate_failures do
    expect { RIL.parse("def f(*) = g(*)", ruby: "3.1") }.to raise_error(RIL::SyntaxError, /needs Ruby 3.2/)
    expect { RIL.parse("a\n  && b", ruby: "3.4") }.to raise_error(RIL::SyntaxError)
  end

  it "must be a version" do
    expect { RIL.parse("1", ruby: "new") }.to raise_error(RIL::UsageError, /"new" is not a version/)
  end

  it "decides whether the namespace of a constant is evaluated first" do
    order = %w[3.1 3.2].map { RIL.parse("left::A = right", ruby: _1).root.descendants(RIL::Call).map(&:name) }

    expect(order).to eq [%i[right left], %i[left right]]
  end

  it "decides whether an integer in parentheses is a line number in a flip-flop" do
    expect(%w[3.1 3.3].map { RIL.parse("p 1 if (2)..a", ruby: _1).to_ruby.include?("$.") }).to eq [true, false]
  end

  it "turns the newest syntax into code that runs on any Ruby", :aggregate_failures do
    printed = %w[it_parameter leading_logical_operators].map do |name|
      RIL.parse(File.read("#{Programs::FIXTURES}/modern/#{name}.rb").sub("p(**nil)", ""), ruby: "4.0").verify.to_ruby
    end

    expect(output_of(printed[0]).first).to eq "[4, 6]\n[[1, 2]]\n[[2], [3]]\n1\n1\n[:method]\n:method\n[5]\n"
    expect(output_of(printed[1]).first).to eq "true\nfalse\ntrue\n"
  end

  it "keeps anonymous forwarding in order" do
    program = RIL.parse("def m(*, **, &) = f(*, g, **, &)", ruby: "3.2").verify

    expect(program.to_ruby).to include("__t1 = [*]", "f(*__t1, __t2, **, &)")
  end
end
