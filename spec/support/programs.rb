# frozen_string_literal: true

# Short ways to a scope or a statement.
module Programs
  ROOT = File.expand_path("../..", __dir__)
  FIXTURES = "#{ROOT}/spec/fixtures".freeze
  STANDARD_LIBRARY = RbConfig::CONFIG["rubylibdir"]

  # The last scope of the source, which is its method if it has one.
  def scope_of(source, **options) = RIL.parse(source, **options).verify.scopes.last

  def statement_at(scope, line, kind = RIL::Statement) = scope.statements.find { _1.line == line && _1.is_a?(kind) }

  def call_of(scope, name) = scope.statements.find { _1 in RIL::Call(name: ^name) }

  # Without temporaries.
  def named(locals) = locals&.grep_v(/\A__/)&.sort

  def lines_reported(cop, source)
    return cop.new.investigate(RIL.parse(source)).map(&:line) unless cop.method_defined?(:on_project)

    cop.new.investigate_project(project_of("example.rb" => source)).map(&:line)
  end

  # Of these texts, by their paths.
  def project_of(files)
    RIL::Project.new([], gems: false).tap { |project| files.each { |path, source| project.update(path, source) } }
  end

  def lines_marked(source)
    source.lines.each_with_index.filter_map do |line, index|
      index + 1 if line.include?("# expect")
    end
  end
end
