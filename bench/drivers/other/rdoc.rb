# frozen_string_literal: true

require "rdoc/rdoc"
require "tmpdir"

Dir.mktmpdir do |folder|
  sources = %w[tsort pstore].map { "#{RbConfig::CONFIG["rubylibdir"]}/#{_1}.rb" }
  RDoc::RDoc.new.document(["--quiet", "--op", "#{folder}/html", *sources])
end
puts RDoc::Markdown.parse("> a quote\n\n1. **one**\n").accept(RDoc::Markup::ToRdoc.new)
