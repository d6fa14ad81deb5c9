# frozen_string_literal: true

RSpec.describe "inferred types" do
  def exact_mark(type, mark)
    classes = mark.match?(/NilClass|!\z/) ? type.classes : type.classes - ["NilClass"]
    "#{classes.join(" | ")}#{type.complete? ? mark[/!\z/] : "?"}"
  end

  def held_mark(type, mark) = type.complete? ? (mark.split(" | ") & type.classes).join(" | ") : mark

  # `# type: A | B` gives the classes of the variable that the line assigns. NilClass counts only where a mark names it,
  # or ends in `!`. A mark that ends in `?` is of an incomplete type. With `# holds:`, the type has those classes or is
  # incomplete.
  Dir.glob("#{Programs::FIXTURES}/types/*.rb").each do |path|
    it "are as marked in #{File.basename(path)}" do
      project = RIL::Project.new([path])
      found = File.readlines(path).each.with_index(1).map do |text, line|
        text.sub(/# (type|holds): (.*)/) do
          kind, mark = Regexp.last_match.captures
          type = project.type_at(path, line, text[/\A */].size)
          "# #{kind}: #{kind == "type" ? exact_mark(type, mark) : held_mark(type, mark)}"
        end
      end

      expect(found.join).to eq(File.read(path)).and match(/# (type|holds):/)
    end

    it "hold in a run of #{File.basename(path)}" do
      checked = File.read(path).gsub(/^ *(\w+) = .*\K # (?:type|holds): (.*[^?\n])$/) do
        variable, mark = Regexp.last_match.captures
        names = [*mark.scan(/[\w:]+/), *("NilClass" unless mark.end_with?("!"))]
        "; #{names}.include?(#{variable}.class.name) or abort(__LINE__.to_s)"
      end

      expect(ruby("-W0", write("checked.rb", checked))).to have_attributes(err: "", status: 0)
    end
  end
end
