# frozen_string_literal: true

module RIL
  # One lowered file. It never changes, and threads may share it.
  class Program
    # Ruby that behaves as the source does. With +keep_lines+, each statement stands on the line that it came from.
    def to_ruby(keep_lines: false) = Internal::Native.to_ruby(self, keep_lines ? true : false)

    # For people: without temporaries.
    def to_s = root.to_s

    # The nodes as a flat list, in which they refer to each other by index.
    def to_json(*) = Internal::Native.to_json(self)

    def comments = Internal::Native.comments(self).map { |text, location| Comment.new(text, location) }

    # Checks the rules of the intermediate language, and gives the program.
    def verify
      node, rule = Internal::Native.verify(self)
      raise InternalError.new(path, "#{node.inspect} breaks a rule of RIL: #{rule}") if node

      self
    end

    def inspect
      all = scopes
      "#<RIL::Program #{path.scrub} (Ruby #{ruby}): #{all.size} scopes, #{all.sum { _1.statements.size }} statements>"
    end

    def pretty_print(printer)
      printer.text([inspect, *Internal::Table.excerpt(scopes.map { "  #{_1.name} (line #{_1.node.line})" })].join("\n"))
    end
  end
end
