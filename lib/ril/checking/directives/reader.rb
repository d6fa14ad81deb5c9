# frozen_string_literal: true

require_relative "../tag_code"

module RIL
  module Internal
    class Directives
      # Reads from the comments which cops are switched off or on, and for which lines.
      class Reader
        DIRECTIVE = /#\s*(ril|rubocop)\s*:\s*((?:disable|todo)(?:-next)?|enable|push|pop)\b\s*((?:(?!--)[^#])*)/
        # In a template, it includes the mark that opens the tag of the comment.
        INDENTATION = /\A\s*(<%-?\s*)?\z/
        Switch = Struct.new(:tool, :names, :off, :lines)

        # In the order of the source.
        attr_reader :switches

        def initialize(program)
          @program = program
          @switches = []
          @pushes = []
          program.comments.each do |comment|
            Text.utf8(comment.text).scan(DIRECTIVE) do |tool, verb, list|
              read(comment, tool, verb, list.split(/[\s,]+/))
            end
          end
        end

        private

        def read(comment, tool, verb, names)
          case verb
          when "push" then push(comment.line, tool, names)
          when "pop" then pop(comment.line, tool)
          when "enable" then add(tool, names, false, comment.line..)
          when "disable-next", "todo-next" then add(tool, names, true, next_statement(comment))
          else add(tool, names, true, after_code?(comment) ? comment.line..comment.line : comment.line..)
          end
        end

        def add(tool, names, off, lines)
          names = names.empty? ? ["all"] : names + names.map { |name| "RIL/#{name}" } if tool == "ril"
          @switches << Switch.new(tool, names, off, lines) if lines
        end

        # As in "push -Lint/Void +Style/For".
        def push(line, tool, signed_names)
          @pushes << @switches.size
          signed_names.grep(/\A[-+]/).each { |name| add(tool, [name[1..]], name.start_with?("-"), line..) }
        end

        # It ends all that was switched since its push.
        def pop(line, tool)
          first = @pushes.pop or return
          @switches.drop(first).each do |switch|
            switch.lines = switch.lines.begin..line if switch.tool == tool && switch.lines.end.nil?
          end
        end

        # The lines of the statement below the comment. Other comments may come between them, but no blank line.
        def next_statement(comment)
          return if after_code?(comment)

          line = comment.line + 1
          line += 1 while comment_lines.include?(line)
          starting_there = nodes_by_line[line] or return
          line..starting_there.map { |node| node.location.end_line }.max
        end

        def comment_lines = @comment_lines ||= @program.comments.reject { after_code?(_1) }.to_set(&:line)

        def nodes_by_line = @nodes_by_line ||= written_nodes.group_by { |node| node.location.line }

        # The text of a template runs on to the next tag, which may be many lines down.
        def written_nodes
          nodes = @program.root.descendants
          code = TagCode.of(@program) or return nodes
          nodes.select { |node| node.location.byte_range.begin.then { |start| code.cover?(start...(start + 1)) } }
        end

        def after_code?(comment) = !Native.line(@program, comment.line)[0, comment.location.column].match?(INDENTATION)
      end
    end
  end
end
