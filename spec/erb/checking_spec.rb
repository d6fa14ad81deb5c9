# frozen_string_literal: true

RSpec.describe "checking ERB templates" do
  def check(templates, *options)
    templates.each { |name, template| write(name, template) }
    result = ril("check", *options)
    expect(result.err).to eq ""
    result.out.scan(%r{^(\S+?):(\d+):\d+: .*?RIL/(\w+)}).map { |path, line, cop| "#{path}:#{line} #{cop}" }
  end

  def flow_offenses(template)
    program = RIL.parse(template, path: "_row.html.erb")
    cops = %i[DeadStore NilReceiver RedundantNilCheck ShadowedArgument UnreachableCode]
    cops.select { |name| RIL::Cops.const_get(name).new.investigate(program).any? }
  end

  {
    "<% a = 1 %>" => [:DeadStore],
    "<% a = nil %><%= a.size %>" => [:NilReceiver],
    "<% a = [] %><%= a&.size %>" => [:RedundantNilCheck],
    "<% list.each do |a| %><% a = 1 %><%= a %><% end %>" => [:ShadowedArgument],
    "<% return %>\n<%= a %>" => [:UnreachableCode],
    "<% list.each do %>\n  <p><% next %></p>\n<% end %>" => [],
    "<%= yield %><%= yield :side %>" => [],
    "<% a = 1 %><%= other.result(binding) %>" => [],
    "<% title = title.strip %><%= title %>" => [],
    "<% size = 1 if small? %><%= size.succ %>" => [],
    "<% size ||= nil %><%= size.succ if size %>" => [],
    "<% list.each do %><% total += 1 %><% end %>" => [],
    "<% list.each do %><%= first %><% first = false %><% end %>" => [],
    "<%# locals: (a:, b: nil, **rest) %>" => [],
    "<%# locals: (b: nil) %><%= b.size %>" => [],
    "<%# locals: (a:) %><% a = 1 %>" => [:DeadStore],
    "<%# locals: () %><% size = 1 if small? %><%= size.succ %>" => [:NilReceiver]
  }.each do |template, cops|
    it("finds #{cops} in #{template.inspect}") { expect(flow_offenses(template)).to eq cops }
  end

  it "reports a view that does not parse once, and skips a generator's template" do
    broken = "<% if a %>\n<%= b( %>\n"
    names = %w[app/views/templates/a.html.erb lib/generators/b.rb.erb templates/app/views/c.erb]

    expect(check(names.to_h { [_1, broken] })).to match [%r{\Aapp/views/templates/a.html.erb:\d Syntax}]
  end

  it "heeds directives in comment tags" do
    template = <<~ERB
      <% a = 1 %> <%# ril:disable DeadStore %>
      <%# ril:disable-next DeadStore %>
      <% b = 1 %><p>
      <% c = 1 %>
        <%# ril:disable -%>
      <% d = 1 %>
      <% # ril:enable %>
      <% e = 1 %>
    ERB

    expect(check({ "a.erb" => template })).to eq ["a.erb:4 DeadStore", "a.erb:8 DeadStore"]
  end

  it "corrects the code within tags, and nothing else" do
    check({ "a.erb" => "<p>\r\n<% a = save(1) %>\r\n<%\r\n  b = 1\r\n  save\r\n  c = 1\r\n%>\r\n<% d = 1 %>" }, "-a")

    expect(File.binread("#{folder}/a.erb")).to eq "<p>\r\n<% save(1) %>\r\n<%\r\n  save\r\n  c = 1\r\n%>\r\n<% d = 1 %>"
  end

  it "drops a custom correction that would change the text or the tags" do
    write("cop.rb", <<~RUBY)
      class Renaming < RIL::Cop
        NAMES = { old: "fresh", closing: "a %> b", minus: "-1", "safe_append=": "" }.freeze
        def on_call(call)
          text = NAMES[call.name] or return
          add_offense(call, message: "No.") { _1.replace(call, text) }
        end
      end
    RUBY
    check({ "a.erb" => "<p><%=old%><% closing %><%minus%>" }, "-a", "-r", "./cop.rb")

    expect(File.read("#{folder}/a.erb")).to eq "<p><%=fresh%><% closing %><%minus%>"
  end

  it "prints a template and its graph" do
    write("a.erb", "<% if a %><%= yield %><% end %>")

    expect([ril("lower", "a.erb"), ril("cfg", "a.erb")])
      .to all(have_attributes(out: include("@output_buffer.append = "), status: 0))
  end

  it "leaves a file of that name to Ruby when it is loaded" do
    write("plain.erb", "puts 1\n")
    write("main.rb", "RIL::Loader.install(Class.new(RIL::Rewriter))\nload './plain.erb'\n")

    expect(ruby("-rril", "main.rb")).to have_attributes(out: "1\n", err: "")
  end
end
