# frozen_string_literal: true

RSpec.describe "a .rb file that is really ERB" do
  def check(path, source) = ril("check", write(path, source))

  let(:model) { "class <%= class_name %> < Base\n<% names.each do |name| -%>\n  has :<%= name %>\n<% end -%>\nend\n" }

  it "is skipped in any folder, and on standard input" do
    runs = [check("lib/model.rb", model), ril("check", "--stdin", "other.rb", input: model)]

    expect(runs).to all have_attributes(status: 0, out: /no files inspected/, err: "")
  end

  {
    "branches that are not whole" => "<% if old -%>\nclass A < B\n<% else -%>\nclass A\n<% end -%>\nend\n",
    "quotes in a tag within a string" => %(get "<%= path("index") %>"\n)
  }.each do |what, source|
    it "is skipped among templates with #{what}" do
      expect(check("lib/generators/a/templates/a.rb", source)).to have_attributes(status: 0, out: /no offenses/)
    end
  end

  {
    "lib/string.rb" => "a = '<%= b %>'\ndef m(\n",
    "lib/templates/heredoc.rb" => "a = <<~ERB\n  <% b %> <%= c %>\nERB\n# <%= d %>\nend\n",
    "lib/between.rb" => "a = '<%'\ndef m(\nb = '%>'\n",
    "lib/lost_quote.rb" => %(a = "b\nc = "<%= d %>"\n),
    "lib/inner_quotes.rb" => %(a = "<%= path("index") %>"\n),
    "lib/templates/no_tags.rb" => "a = '<%'\ndef m(\n"
  }.each do |path, source|
    it "is not mistaken for the syntax error in #{path}" do
      expect(check(path, source)).to have_attributes(status: 1, out: %r{RIL/Syntax})
    end
  end

  it "is no part of a project, at first or after an edit" do
    plain = write("plain.rb", "class Plain; end\n")
    write("model.rb", model)
    project = RIL::Project.new([folder])

    expect(project).to have_attributes(paths: [plain], errors: [])
    expect(project.update(plain, model)).to be false
    expect([project.paths, project.errors, project.index.classes]).to all be_empty
  end
end
