# frozen_string_literal: true

RSpec.describe "the references of a method" do
  Dir["#{Programs::FIXTURES}/references/*.rb"].each do |path|
    it "are the marked lines of #{File.basename(path)}" do
      lines = File.readlines(path).each.with_index(1).to_a
      text, line = lines.find { |written, _| written.include?("# here:") }
      name = text[/# here: (\w+)/, 1]
      marked = lines.filter_map { |written, number| number if written.include?("# uses: #{name}") }

      expect(RIL::Project.new([path]).references_at(path, line, text.index(name)).map(&:line)).to eq marked
    end
  end
end
