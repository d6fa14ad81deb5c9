# frozen_string_literal: true

module RIL
  # A check in RuboCop's manner. A subclass defines +MSG+ and any of <tt>on_program(program)</tt>,
  # <tt>on_scope(scope)</tt> and <tt>on_call(node)</tt> and its kin, and calls +add_offense+ from them.
  class Cop
    HANDLERS = Native::NODE_CLASSES.to_h { [_1, :"on_#{_1.type}"] }.compare_by_identity.freeze
    private_constant :HANDLERS

    class << self
      # Every cop that is loaded and has a name.
      def all = subclasses.flat_map { [_1, *_1.all] }.select(&:name).sort_by(&:cop_name)

      def cop_name = "RIL/#{name.to_s.split("::").last}"

      # The native check that the cop reports, which then runs in parallel with lowering.
      def native_check = nil
    end

    attr_reader :program

    # The offenses of the program, in the order of the source.
    def investigate(program)
      @program = program
      @offenses = []
      on_program(program) if respond_to?(:on_program)
      program.scopes.each { on_scope(_1) } if respond_to?(:on_scope)
      Native.descendants(program.root, handled_kinds, false).each { public_send(HANDLERS[_1.class], _1) }
      @offenses.uniq { [_1.location, _1.message] }.sort_by { [_1.line, _1.column, _1.message] }
    end

    private

    # +subject+ is a node or a location.
    def add_offense(subject, message: self.class::MSG, severity: :warning)
      location = subject.is_a?(Location) ? subject : subject.location
      source_line = Native.line(program, location.line)
      @offenses << Offense.new(cop_name: self.class.cop_name, message:, severity:, location:, source_line:)
    end

    def handled_kinds = @handled_kinds ||= Native.mask(HANDLERS.select { |_, name| respond_to?(name) }.keys)
  end
end
