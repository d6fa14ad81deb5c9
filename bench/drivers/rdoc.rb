# frozen_string_literal: true

require "rdoc/rdoc"
require "tmpdir"

Dir.mktmpdir do |folder|
  sources = %w[set ostruct logger/formatter].map { "#{RbConfig::CONFIG["rubylibdir"]}/#{_1}.rb" }
  RDoc::RDoc.new.document(["--quiet", "--ri", "--op", "#{folder}/ri", *sources])
end
document = RDoc::Markdown.parse("# Tea\n\nSteep *two* [leaves](https://example.org).\n\n- hot\n- `cold`\n\n    pour\n")
puts document.accept(RDoc::Markup::ToHtml.new(RDoc::Options.new))
markup = RDoc::Markup.parse("= Tea\n\n1. boil _water_\n2. pour\n\n[cup] a +vessel+\n\n  code\n\n---\n")
puts markup.accept(RDoc::Markup::ToAnsi.new), markup.accept(RDoc::Markup::ToMarkdown.new)
