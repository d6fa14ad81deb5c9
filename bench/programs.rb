# frozen_string_literal: true

require_relative "programs/packaged_program"
require_relative "programs/redmine_source"

module Bench
  # Real programs that use gems. Each has a +name+, and can +install+ what it needs and +copy_to+ a folder.
  module Programs
    JEKYLL = PackagedProgram.new(
      "jekyll",
      package: "jekyll",
      layout: { "lib" => %r{\A.*/gems/jekyll-[\d.]+/lib/}, "exe" => %r{\A.*/gems/jekyll-[\d.]+/exe/} }
    )
    # Debian's version reads its fonts and themes from where they are installed, so the copy needs no data.
    ASCIIDOCTOR_PDF = PackagedProgram.new(
      "asciidoctor-pdf",
      package: "ruby-asciidoctor-pdf",
      layout: { "lib" => %r{\A/usr/lib/ruby/vendor_ruby/}, "bin" => %r{\A/usr/bin/} },
      extras: %w[ruby-coderay ruby-rouge]
    )
    ALL = [JEKYLL, ASCIIDOCTOR_PDF, RedmineSource].freeze

    # Those that PROGRAMS names, or else all.
    def self.chosen
      names = ALL.map(&:name)
      wanted = ENV["PROGRAMS"]&.split(",") || names
      abort "PROGRAMS picks some of #{names.join(",")}" if wanted.empty? || (wanted - names).any?
      ALL.select { |program| wanted.include?(program.name) }
    end
  end
end
