# frozen_string_literal: true

RSpec.describe "inferred types" do
  # `# type: A | B` gives the classes of the variable that the line assigns. NilClass counts only where a mark names it,
  # or ends in `!`. A mark that ends in `?` is of an incomplete type.
  Dir.glob("#{Programs::FIXTURES}/types/*.rb").each do |path|
    it "are as marked in #{File.basename(path)}" do
      project = RIL::Project.new([path])
      found = File.readlines(path).each.with_index(1).map do |text, line|
        mark = text[/# type: (.*)/, 1] or next text
        type = project.type_at(path, line, text[/\A */].size)
        classes = mark.match?(/NilClass|!\z/) ? type.classes : type.classes - ["NilClass"]
        text.sub(/# type: .*/) { "# type: #{classes.join(" | ")}#{type.complete? ? mark[/!\z/] : "?"}" }
      end

      expect(found.join).to eq(File.read(path)).and include("# type:")
    end

    it "hold in a run of #{File.basename(path)}" do
      checked = File.read(path).gsub(/^ *(\w+) = .*\K # type: (.*[^?\n])$/) do
        variable, mark = Regexp.last_match.captures
        names = [*mark.scan(/[\w:]+/), *("NilClass" unless mark.end_with?("!"))]
        "; #{names}.include?(#{variable}.class.name) or abort(__LINE__.to_s)"
      end

      expect(ruby("-W0", write("checked.rb", checked))).to have_attributes(err: "", status: 0)
    end
  end
end
