# frozen_string_literal: true

RSpec.describe "two scripts of one project" do
  def script(value) = <<~RUBY
    LIMIT = #{value}
    def pass(given) = given
    class Job; def run = #{value}; end
    limit = LIMIT
    passed = pass(#{value})
    result = Job.new.run
  RUBY

  let!(:first) { write("first.rb", "#{script("1")}def only_here = 1\nONLY_HERE = 1\nclass OnlyHere; end\n") }
  let!(:second) { write("second.rb", "#{script(":one")}called = only_here\nread = ONLY_HERE\nnamed = OnlyHere\n") }
  let(:project) { RIL::Project.new([folder]) }

  def types(path, lines) = lines.map { |line| project.type_at(path, line, 0).to_s }

  def places(locations) = locations.map { |location| "#{File.basename(location.path)}:#{location.line}" }

  it "have their own methods and constants" do
    expect(types(first, 4..6)).to all eq "Integer"
    expect(types(second, 4..6)).to all eq "Symbol"
    expect(project.type_at(first, 2, 9).to_s).to eq "Integer"
  end

  it "know nothing of what only the other defines" do
    expect(types(second, 7..9)).to all eq "untyped"
  end

  it "have their own definitions, references and callers" do
    expect(places(project.definitions_at(first, 4, 8))).to eq ["first.rb:1"]
    expect(places(project.definitions_at(first, 5, 9))).to eq ["first.rb:2"]
    expect(places(project.references_at(second, 1, 0))).to eq ["second.rb:4"]
    expect(places(project.callers_at(second, 2, 4))).to eq ["second.rb:5"]
  end

  it "share them once one loads the other" do
    expect { project.update(second, "#{File.read(second)}require_relative 'first'\n") }
      .to change { types(second, 7..9) }.to %w[Integer Integer singleton(OnlyHere)]
  end
end
