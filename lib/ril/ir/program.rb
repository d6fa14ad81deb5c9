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

    def comments = Internal::Native.comments(self)

    # Checks the rules of the intermediate language, and gives the program.
    def verify
      violation = Internal::Native.verify(self) or return self
      raise InternalError.new(path, "#{violation.node.inspect} breaks a rule of RIL: #{violation.rule}")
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
