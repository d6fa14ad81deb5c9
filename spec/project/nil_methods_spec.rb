# frozen_string_literal: true

RSpec.describe "types where another file changes what nil is" do
  def type_of_kept(source, other)
    path = write("main.rb", source)
    project = RIL::Project.new([path, write("lib/other.rb", other)])
    project.type_at(path, source.lines.index { _1.include?("kept =") } + 1, 0)
  end

  let(:after_a_call) { "value = rand > 0.5 ? 'text' : nil\nvalue.size\nkept = value\n" }
  let(:after_a_test) { "value = rand > 0.5 ? Guest.new : nil\nreturn unless value.nil?\nkept = value\n" }

  it "leave out nil after a call that it lacks" do
    expect(type_of_kept(after_a_call, "").classes).to eq(["String"])
  end

  it "keep nil if it has been given that method" do
    expect(type_of_kept(after_a_call, "class NilClass; def size = 0; end").classes).to eq(%w[NilClass String])
  end

  it "have nil alone after nil?" do
    expect(type_of_kept(after_a_test, "class Guest; end").classes).to eq(["NilClass"])
  end

  it "keep a class that answers nil? itself" do
    expect(type_of_kept(after_a_test, "class Guest; def nil? = true; end").classes).to eq(%w[Guest NilClass])
  end
end
