# frozen_string_literal: true

require_relative "../rakelib/generated_files"

RSpec.describe "the documentation" do
  pages = Dir.glob("#{Programs::ROOT}/{README,docs/*}.md") - GeneratedFiles.all.keys

  # A page's Ruby blocks run as one script, in which a line that ends in `# => text` must inspect as that text.
  pages.select { File.read(_1).include?("```ruby\n") }.each do |page|
    it "has examples that run in #{File.basename(page)}" do
      blocks = File.read(page).scan(/^```ruby\n(.*?)^```/m).flatten.grep_v(/\A# In /)
      script = blocks.join.gsub(/^( *)([^#\s].*?) +# => (.*)$/) do
        "#{Regexp.last_match(1)}same((#{Regexp.last_match(2)}), #{Regexp.last_match(3).dump})"
      end
      FileUtils.cp_r("#{Programs::ROOT}/examples", folder)
      write("page.rb",
            "def same(value, text) = value.inspect == text || abort(\"\#{value.inspect} is not \#{text}\")\n#{script}")

      expect(ruby("-rril", "page.rb")).to have_attributes(err: "", status: 0)
    end
  end

  pages.each do |page|
    it "has links that lead somewhere in #{File.basename(page)}" do
      links = File.read(page).gsub(/```.*?```/m, "").scan(/\]\((?!https:)([^)#]+)/).flatten

      expect(links.reject { File.exist?(File.expand_path(_1, File.dirname(page))) }).to be_empty
    end
  end

  GeneratedFiles.all.each do |path, text|
    it("has a current #{File.basename(path)}, or else run `rake generate`") { expect(File.read(path)).to eq text }
  end

  RIL::Cops.constants.sort.map { RIL::Cops.const_get(_1) }.each do |cop|
    it "has a true example of #{cop.cop_name}" do
      example = File.read("#{Programs::ROOT}/docs/built-in-cops.md")[/^## #{cop.cop_name}$.*?```ruby\n(.*?)```/m, 1]

      expect(lines_reported(cop, example)).to eq(lines_marked(example.gsub("# offense", "# expect"))).and be_any
    end
  end
end
