# frozen_string_literal: true

module RIL
  # Expectations for the specs of a macro. +files+ are further files of the project, as a Hash of paths and texts.
  # Nothing is written to the disk.
  module ExpectTypes
    ANNOTATION = /\A(\s*)(\^+) \S/
    private_constant :ANNOTATION

    # Under a name stand carets and its type, as Type#to_s spells it.
    def expect_types(annotated, path = "example.rb", files: {})
      lines = annotated.lines(chomp: true)
      raise UsageError, "expect_types needs a line of carets" if lines.grep(ANNOTATION).empty?

      project = expanded_project(lines.grep_v(ANNOTATION).join("\n"), path, files:)
      expect(ril_with_types(lines, project, path).join("\n")).to eq lines.join("\n")
    end

    # A project of the source. The example fails if a file does not parse, or if a macro fails.
    def expanded_project(source, path = "example.rb", files: {})
      project = Project.new([], ruby: (ruby_version if respond_to?(:ruby_version)), gems: false)
      files.merge(path => source).each { |name, text| project.update(name, text) }
      expect(project.errors.map(&:message)).to be_empty
      project
    end

    private

    def ril_with_types(lines, project, path)
      line = 0
      lines.map do |text|
        indent, carets = text.match(ANNOTATION)&.captures
        line += 1 unless carets
        carets ? "#{indent}#{carets} #{project.type_at(path, line, indent.size) || "(no name)"}" : text
      end
    end
  end
end
