# frozen_string_literal: true

require_relative "../support/template_generator"
require_relative "../support/view"

RSpec.describe "lowering an ERB template" do
  def lower(template, **options) = RIL.parse(template, path: "view.html.erb", **options).verify

  def calls(template) = lower(template).root.descendants.grep(RIL::Call)

  def text_at(template, location) = template.byteslice(location.byte_range)

  def expect_output_of_erubi(template)
    program = lower(template)
    expected = View.render(View::Engine.new(template).src)
    printed = [program.to_ruby, program.to_ruby(keep_lines: true)].map { |ruby| View.render(ruby) }

    expect(printed).to all(eq(expected)), "#{template.inspect} gives #{printed}, and with Erubi #{expected.inspect}"
  end

  it "renders generated templates as Erubi does" do
    Integer(ENV.fetch("TEMPLATES", 500)).times { |seed| expect_output_of_erubi(TemplateGenerator.new(seed).template) }
  end

  ["<%%>a", "<%%>a%>b", "<%-%>\n<%=%><%==%>", "<% 1 # a %>b<%= 2 %>", "<%\n=begin %>\n<%= a %>\n<%\n=end\n%>b", ""]
    .each { |template| it("renders #{template.inspect} as Erubi does") { expect_output_of_erubi(template) } }

  Dir.glob("#{Programs::FIXTURES}/bakery/app/views/**/*.erb").each do |path|
    it "renders #{path[%r{views/(.*)}, 1]} as Erubi does" do
      template = File.read(path, encoding: "UTF-8")
      [template, template.gsub("\n", "\r\n"), "\uFEFF#{template}"].each { expect_output_of_erubi(_1) }
    end
  end

  it "gives a program or a syntax error for any run of marks" do
    marks = ["<%", "<%=", "<%#", "<%%", "%>", "%>", "-%>", "\n", " ", "#", "a", "do", "end", "(", ")", "'", "é", "\xFF",
             "<%# locals: (", "a:", ",", "**", ") %>", "<<A", "\nA\n"]
    random = Random.new(1)
    results = Array.new(3000) do
      lower(Array.new(random.rand(12)) { marks.sample(random:) }.join).tap { _1.to_ruby(keep_lines: true) }
    rescue RIL::SyntaxError => e
      e
    end

    expect(results.map(&:class).uniq).to contain_exactly(RIL::Program, RIL::SyntaxError)
  end

  it "spells output as calls on the buffer, each at its text or tag" do
    template = "é<%= a %><%== b -%>\n"
    outputs = calls(template).select(&:receiver)

    expect(outputs.map { [_1.receiver.name, _1.name, text_at(template, _1.location)] })
      .to eq [[:@output_buffer, :safe_append=, "é"], [:@output_buffer, :append=, "<%= a %>"],
              [:@output_buffer, :safe_expr_append=, "<%== b -%>"]]
  end

  it "has the template's own source, places and comments" do
    template = "<%# note %>\r\n<p>é<%= shelf.top %></p>\r\n<% # more %>\r\n<%= __LINE__ %>"
    program = lower(template)

    expect(program.source).to eq template
    expect(call_of(program.scopes.first, :top).name_location).to have_attributes(line: 2, column: 14)
    expect(program.comments.map { [_1.line, _1.text] }).to eq [[1, "# note "], [3, "# more "]]
    expect(View.render(program.to_ruby)).to end_with "\n4"
  end

  it "shows people the text that ends a block in quotes" do
    expect(lower("<% a do %>b<% end %>").to_s).to include 'safe_append = "b"', 'next "b"'
  end

  it "takes `yield` and `return` at the top for every version" do
    expect(%w[3.1 3.3 3.4].map { View.render(lower("<%== yield %><% return %>a", ruby: _1).to_ruby) })
      .to all(eq("<content>"))
  end

  it "reads the encoding that a first comment names" do
    ruby = lower("<%# encoding: iso-8859-1 %>\n\xE9<%= '\xE9' %>".b).to_ruby

    expect([ruby.encoding, ruby.lines.first]).to eq [Encoding::ISO_8859_1, "# encoding: iso-8859-1 \n"]
  end

  describe "with strict locals" do
    let(:template) { "<%# locals: (a:, class: 0,\n  b: a + 1, **rest) -%>\n<%== [a, b, rest.keys, __LINE__] %>" }

    it "assigns them from local_assigns" do
      ruby = lower(template).to_ruby

      expect([View.render(ruby, a: 1, class: 2, c: 3), View.render(ruby, a: 1, b: nil)])
        .to eq ["[1, 2, [:c], 3]", "[1, nil, [], 3]"]
    end

    it "declares each where the comment names it" do
      targets = calls(template).filter_map(&:target).reject(&:temporary?)

      expect(targets.map { [_1.name, _1.line, _1.location.column] }).to eq [[:a, 1, 13], [:b, 2, 2], [:rest, 2, 14]]
    end
  end

  { "<p>\n  é <%= a b c, ) %>" => [2, /unexpected/], "<% if a %>\nb\n" => [2, /end-of-input/],
    "\n<%# locals: (a) %>" => [2, /keywords/], "<%# locals: (a: +) %>" => [1, /expected/],
    "<p><% # note %></p>\n" => [1, /does not end with its tag/],
    "<p>".encode("UTF-16") => [1, /UTF-16/] }.each do |template, (line, reason)|
    it "places the error in #{template.inspect}" do
      expect { lower(template) }.to raise_error(RIL::SyntaxError) do |error|
        expect(error).to have_attributes(path: "view.html.erb", line:, reason:)
      end
    end
  end
end
