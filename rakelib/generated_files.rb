# frozen_string_literal: true

require "ril"
require_relative "../spec/support/internal"

# The text of each file that `rake generate` writes.
module GeneratedFiles
  ROOT = File.expand_path("..", __dir__)
  KINDS = Internal::Native::NODE_KINDS
  GROUPS = { RIL::Statement => "Statements", RIL::Operand => "Operands", RIL::Pattern => "Patterns",
             RIL::Node => "Parts" }.freeze

  class << self
    def all
      { "sig/ril/nodes.rbs" => signatures, "docs/nodes.md" => nodes, "docs/built-in-cops.md" => cops }
        .transform_keys { File.join(ROOT, _1) }
    end

    private

    def signatures
      classes = KINDS.map do |kind|
        readers = kind.fields.map { |field| "    def #{field.name}: () -> #{field.rbs}\n" }
        "  class #{kind.name} < #{short(kind.node_class.superclass)}\n#{readers.join}  end\n"
      end
      visits = KINDS.map { |kind| "    def visit_#{kind.node_class.type}: (#{kind.name}) -> untyped\n" }
      "# Written by `rake generate`.\n\nmodule RIL\n#{classes.join("\n")}\n  class Visitor\n#{visits.join}  end\nend\n"
    end

    def nodes
      sections = KINDS.group_by { _1.node_class.superclass }.map do |group, kinds|
        rows = kinds.map { |kind| row(kind) }
        "## #{GROUPS[group]}\n\n| Class | Fields | Meaning |\n|---|---|---|\n#{rows.join}"
      end
      <<~MARKDOWN + sections.join("\n")
        # Node kinds

        <!-- Written by `rake generate` from ext/ril_ir/src/node.rs. -->

        Each kind is a class under `RIL`. `RIL::ClassDef` has the visitor method `visit_class_def` and the cop method
        `on_class_def`. Each field is a reader and a key for pattern matching. A field that is marked `?` may be `nil`,
        and one that is marked `[]` is an Array. [Programs and nodes](programs.md) has what all nodes share.

      MARKDOWN
    end

    def row(kind)
      fields = kind.fields.map do |field|
        "`#{field.name}`#{field.rbs[/\?\z/] || ("[]" if field.rbs.start_with?("Array"))}"
      end
      "| `#{kind.name}` | #{fields.join(", ")} | #{kind.doc.strip.gsub("|") { "\\|" }} |\n"
    end

    def cops
      sections = RIL::Cops.constants.sort.map { RIL::Cops.const_get(_1) }.map do |cop|
        comment = File.read(RIL::Cops.const_source_location(short(cop)).first)[/(^ {4}#.*\n)+/].gsub(/^ {4}# ?/, "")
        "## #{cop.cop_name}\n\n#{comment.gsub(/^ {4}.*\n(\n? {4}.*\n)*/) { "```ruby\n#{_1.gsub(/^ {4}/, "")}```\n" }}"
      end
      heading = "# Built-in cops\n\n<!-- Written by `rake generate` from lib/ril/checking/cops. -->\n\n"
      heading + sections.join("\n")
    end

    def short(kind) = kind.name.split("::").last
  end
end
