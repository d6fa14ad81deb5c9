# frozen_string_literal: true

require "ril/rspec"

# A macro that does what the example tells it to. It applies only within Console, which no other spec has.
class ScriptedMacro < RIL::Macro
  BASE = { "console.rb" => "class Console; def self.knob(*) = nil; end" }.freeze

  handles :knob, within: "Console"
  handles_classes within: "Console"
  handles_files "desks/*.{desk.rb,erb}"

  def self.scripts = @scripts ||= {}

  def expand(call) = follow(:expand, call)

  def expand_class(node) = follow(:expand_class, node)

  def expand_program(program) = follow(:expand_program, program)

  private

  def follow(handler, subject) = instance_exec(subject, &ScriptedMacro.scripts.fetch(handler, proc {}))
end

# For groups that use ScriptedMacro.
module Scripting
  def self.included(group) = group.after { ScriptedMacro.scripts.clear }

  # The block is the body of that method of the macro.
  def script(handler = :expand, &block) = ScriptedMacro.scripts[handler] = block

  def expect_types(annotated, path = "example.rb", files: {})
    super(annotated, path, files: ScriptedMacro::BASE.merge(files))
  end

  def project_of(source, files = {}) = expanded_project(source, files: ScriptedMacro::BASE.merge(files))

  # Macros may fail in it.
  def project_with(files)
    project = RIL::Project.new([], gems: false)
    ScriptedMacro::BASE.merge(files).each { |path, text| project.update(path, text) }
    project
  end

  def lines_with_wrong_calls(project)
    cops = [RIL::Cops::UndefinedMethod, RIL::Cops::WrongArguments]
    cops.flat_map { |cop| cop.new.investigate(project.program("example.rb")) { project } }.map(&:line).sort
  end
end
