# frozen_string_literal: true

require "cgi"
require "json"
require "pp" # rubocop:disable Lint/RedundantRequireStatement

RSpec.describe "pictures and other views" do
  let(:source) { "def m(a)\n  b = f(a) if a\n  b\nrescue\n  nil\nend\n" }

  before { write("a.rb", source) }

  it "labels the edges of a graph" do
    labels = ril("cfg", "a.rb", "--scope", "m").out.scan(/->.*label="(\w+)"/).flatten

    expect(labels.uniq).to match_array %w[true false exception]
  end

  it "shows the facts of a built-in analysis and of the user's own" do
    write("own.rb", "class Seen < RIL::Dataflow::GenKill\n  def gen(statement) = [statement.type]\nend")

    expect([ril("cfg", "a.rb", "--facts", "nilness").out, ril("cfg", "a.rb", "-r", "own.rb", "--facts", "Seen").out])
      .to match [include("a: not_nil"), include("out: begin, call, if")]
  end

  it "keeps the user's text as text in SVG" do
    svg = scope_of('f("</b> \\\\N & ]> \\" é")').cfg.to_svg

    expect(CGI.unescapeHTML(svg[/>(1: .*?)</, 1])).to eq '1: f("</b> \\\\N & ]> \\" é")'
  end

  it "says that SVG needs Graphviz" do
    expect(ril("cfg", "a.rb", "-f", "svg", env: { "PATH" => folder }))
      .to have_attributes(err: /install graphviz/, status: 2)
  end

  it "exports the IR and the graph as JSON that refer to each other" do
    nodes = JSON.parse(ril("lower", "a.rb", "--format", "json").out)["nodes"]
    graph = JSON.parse(ril("cfg", "a.rb", "--format", "json").out).last
    vertex = graph["vertices"].find { _1["text"] == "b = f(a)" }

    expect(nodes[vertex["node"]]).to include("kind" => "Call", "fields" => include("name" => "f"))
    expect(graph["edges"].select { _1["from"] == vertex["id"] }.map { _1["label"] }.uniq)
      .to match_array %w[normal exception]
  end

  it "exports a string that is not text with its bytes" do
    expect(JSON.parse(RIL.parse('"\xFF"').to_json)["nodes"].last.dig("fields", "value")).to include("bytes" => [255])
  end

  it "keeps pp short, however large the subject" do
    scope = scope_of("def m\n#{"f\n" * 500}end")
    texts = [scope.program, scope, scope.cfg, scope.liveness, scope.nilness, scope.def_use].map(&:pretty_inspect)

    expect(texts).to all start_with("#<RIL::").and(include("Object#m")).and(satisfy { _1.lines.size < 30 })
  end

  it "has a console whose nodes are those of its project" do
    write("b.rb", "def half(n) = n / 2.0\nhalf(1)\n")
    input = "call = callers(scope('half')).first; puts [type_of(call), call.program == program('b.rb')].join('+')\n"

    expect(ril("console", "b.rb", input:, env: { "HOME" => folder }).out).to include "Float+true"
  end

  it "has a console" do
    input = "puts scope('m').locals.join('+')\n"

    expect(ril("console", "a.rb", input:, env: { "HOME" => folder }).out).to include "a+b"
  end
end
