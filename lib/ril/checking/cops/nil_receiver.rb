# frozen_string_literal: true

module RIL
  module Cops
    # Reports a call of a method that `nil` lacks, on a local that holds a known `nil` on some path.
    #
    # On that path the call raises `NoMethodError`. The `nil` comes from a literal, a `= nil` default, the result of
    # `&.` or a missing assignment. A value that is merely unknown is never reported.
    #
    # The cop understands a test that is made twice, a flag that is set with the value, and a call of a method that
    # raises. It is silent where a block may have filled the variable. It knows the methods that ActiveSupport and the
    # standard library give to `nil`. It cannot know that a loop always runs, or that a `case` covers every value.
    #
    # Assertions such as `refute_nil x` and `expect(x).not_to be_nil` rule `nil` out. So do `T.must`, and `T.let`,
    # `T.cast` or a `#: as` comment with a type that has no `nil`. `T.absurd` ends a path.
    #
    # An exception may skip an assignment. That counts in an `ensure`, where the call would hide the first error, unless
    # the skipped statements only read attributes. In a `rescue` it counts if those statements, to judge by their
    # names, have a reason to raise one of its classes. In the `ensure` or `rescue` of a test it never counts. Tests
    # are the files under `test/` or `spec/`, subclasses of a `Test` or `TestCase`, and blocks such as `it`.
    #
    #     def brew(leaves, extras = nil)
    #       sweet = extras.include?(:honey) # offense
    #       [leaves, sweet]
    #     end
    class NilReceiver < Cop
      include Internal::NativeCheck

      MSG = "`%<name>s` may be nil here, which has no method `%<method>s`: %<origin>s."

      private

      def message_for(call, literal) = format(MSG, name: call.receiver.name, method: call.name, origin: origin(literal))

      def origin(literal)
        return "a path has no assignment to it" unless literal
        return "`&.` gives nil on line #{literal.line}" unless literal.source == "nil"

        "nil is #{literal.statement.parent.is_a?(Parameter) ? "the default" : "assigned"} on line #{literal.line}"
      end
    end
  end
end
