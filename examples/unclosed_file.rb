# frozen_string_literal: true

# Usage: bin/ril check -r examples/unclosed_file.rb examples/samples/report.rb
require "ril"

# A fact is the set of calls whose file may still be open.
class OpenFiles < RIL::Dataflow::Forward
  def initial(_scope) = Set[]

  def join(a, b) = a | b

  def transfer(open, statement)
    case statement
    in RIL::Call(name: :open | :new, target: RIL::Local, block: nil, receiver: RIL::Node => receiver)
      receiver.resolve.to_s == "File" ? open.add(statement) : open
    in RIL::Call(name: :close, receiver: RIL::Local => file) then without(open, file)
    in RIL::Return | RIL::Assign if statement.value.is_a?(RIL::Local) then without(open, statement.value)
    else open
    end
  end

  # Where the variable is nil, no file was opened.
  def branch(open, condition, truthy)
    case [condition, truthy]
    in [RIL::IsNil(value: RIL::Local), true] then without(open, condition.value)
    in [RIL::Local, false] then without(open, condition)
    else open
    end
  end

  private

  def without(open, file) = open.delete_if { _1.target.name == file.name }
end

# Reports a file that some path to the normal end of its scope neither closes nor hands on.
class UnclosedFile < RIL::Cop
  MSG = "This file stays open on some path."

  def on_scope(scope) = OpenFiles.new.solve(scope).at_exit&.each { add_offense(_1) }
end
