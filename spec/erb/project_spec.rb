# frozen_string_literal: true

require_relative "../support/editing"

RSpec.describe "an ERB template in a project" do
  let(:cart) { "class Cart\n  def total = 1\nend\n" }

  describe "questions" do
    def project_with(template)
      write("cart.rb", cart)
      write("view.erb", template)
      RIL::Project.new([folder], gems: false)
    end

    def view = "#{folder}/view.erb"

    it "lead from its code to definitions and types" do
      project = project_with("<p>é<%= Cart.new.total %><%= yield %>")

      expect(project.definitions_at(view, 1, 18).map(&:line)).to eq [2]
      expect(project.type_at(view, 1, 18).to_s).to eq "Integer"
    end

    it "have no answer on text, on marks, or on the calls behind strict locals" do
      project = project_with("<%# locals: (a:) %>\n<p><%= 1 %></p>")
      places = [[1, 15], *(0..5).map { [2, _1] }, *(9..14).map { [2, _1] }]

      expect(places.filter_map { project.type_at(view, *_1) }).to be_empty
    end

    it "lead from a strict local to the comment" do
      project = project_with("<%# locals: (cart:) %>\n<%= cart %>")

      expect(project.definitions_at(view, 2, 5).map { [_1.line, _1.column] }).to eq [[1, 13]]
    end

    it "do not take a local that may be passed in for nil" do
      expect(project_with("<% size ||= 1 %><%= size %>").type_at(view, 1, 21)).not_to be_complete
    end

    ["<p><%= Cart.new.| %></p>", "<p><%= Cart.new.|", "<p><%= link(Cart.new.to| %></p>\n<%= 1 %>",
     "<% if Cart.new.| %>\n<p>", "<%= a do %><%= Cart.new.|%><% end %>", "<%\n  b(Cart.new.|\n%>",
     "<p><%= Cart.new.|</p>\n<%= 1 %>"].each do |draft|
      it "complete #{draft.inspect}" do
        project = project_with("")
        project.update(view, draft.delete("|"))
        before = draft[/[^|]*/].lines

        expect(project.completions_at(view, before.size, before.last.size)).to include "total"
      end
    end

    it "complete nothing in text" do
      expect(project_with("<%= 1 %> Cart.new.").completions_at(view, 1, 18)).to be_empty
    end
  end

  describe "in ril lsp" do
    include Editing

    def uri(name = "view.html.erb") = super

    it "has diagnostics, and hover while a tag is half typed" do
      save("cart.rb", cart)
      start
      show("<p><% unused = 1 %>\n<%= Cart.new.total %> <%= Cart %>\n", "view.html.erb")

      expect(diagnostics).to match [include(code: "RIL/DeadStore", range: range(0, 6, 12))]
      edit(range(1, 30, 30), ".")
      expect(diagnostics).to match [include(code: "RIL/Syntax")]
      expect(at("hover", 1, 14).to_s).to include "Integer"
    end
  end
end
