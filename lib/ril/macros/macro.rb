# frozen_string_literal: true

require_relative "../rewriting/template"
require_relative "rule"

module RIL
  # Says what a call in the body of a class declares or calls. A subclass names what it +handles+, and defines
  # <tt>expand(call)</tt>. Every named subclass that is loaded applies to every project.
  class Macro
    autoload :Project, "#{__dir__}/project"

    class << self
      # Every macro that is loaded and has a name.
      def all = subclasses.flat_map { |macro| [macro, *macro.all] }.select(&:name).sort_by(&:name)

      # The calls of these names go to <tt>expand(call)</tt>. +within+ is what their class must inherit from, include or
      # extend.
      def handles(*names, within: nil)
        raise UsageError, "#{self} handles no name" if names.flatten.empty?

        Internal::MacroRule.add(self, :expand, names.flatten, within)
      end

      # Each <tt>class</tt> statement with a superclass goes to <tt>expand_class(node)</tt>.
      def handles_classes(within: nil) = Internal::MacroRule.add(self, :expand_class, [], within)

      # The files whose paths end as one of the patterns go to <tt>expand_program(program)</tt>.
      def handles_files(*patterns) = Internal::MacroRule.add(self, :expand_program, patterns.flatten, nil)
    end

    # A macro is made anew for each thing that it handles.
    def initialize(site)
      @ril_site = site
    end

    private

    # The full name of the class or module that the call stands in. Nil if that has none, and for a file.
    def owner = @ril_site.owner

    # The absolute path of the file.
    def path = @ril_site.path

    # What may be read of the rest of the code.
    def project = @ril_site.project

    # Ruby code in which each <tt>%{name}</tt> is a hole for a node of the file, another +reparse+, or plain data.
    def reparse(template, **values) = @ril_site.template(template, values)

    # Declares a method, or several that differ only in name. +signature+ is RBS, such as "() -> Integer". +body+ is a
    # block or lambda of the call, a +reparse+ in which <tt>...</tt> stands for the arguments, or the root of the file.
    # <tt>at:</tt> is the node or the location that counts as the definition.
    def define(names, signature = nil, singleton: false, private: false, owner: nil, body: nil, **place)
      unknown = place.keys - [:at]
      raise UsageError, "define has no option `#{unknown.first}:`" if unknown.any?

      @ril_site.define(names, place[:at], body, signature:, singleton:, private:, owner:, hook: false)
    end

    # Says that the body runs whenever a method of one of these names is called, beside that method.
    def hook(names, body, singleton: false, owner: nil)
      @ril_site.define(names, nil, body, singleton:, private: false, owner:, hook: true)
    end

    # Gives the Ruby that the call stands for, as a +reparse+. It counts as written right after the statement.
    def insert(code, after: nil) = @ril_site.insert(code, after)

    # Says that +self+ in the block or lambda is an instance of the class, or with +singleton+ the class itself.
    def runs_on(block, owner = nil, singleton: false) = @ril_site.give_role(block, :runs_on, owner, singleton)

    # Says that the block is a body of that class or module, as with +class_eval+.
    def reopens(block, owner) = @ril_site.give_role(block, :reopens, owner, false)

    # Says that the block is a body of each class that includes the module around it.
    def runs_for_includers(block) = @ril_site.give_role(block, :runs_for_includers, nil, false)

    # Makes a symbol or a string a reference to the method that it names, or to +name+.
    def refer(node, name: nil, owner: nil, singleton: false) = @ril_site.refer(node, name, owner, singleton)

    # Declares classes, modules and mixins that are made at run time, in RBS.
    def declare(signatures) = @ril_site.declare(signatures)

    # Describes a library by the RBS files of the folder, which stand before its code.
    def use_signatures(folder) = @ril_site.use_signatures(File.path(folder))

    # Says that all which libraries give to the class at run time is declared, so that the call cops may speak of it.
    def mark_described(owner = nil) = @ril_site.note(owner, :described)

    # Says that the class may have any method whose name fits the pattern, such as "find_by_*".
    def leave_open(owner = nil, matching: "*")
      raise UsageError, "`matching:` takes a pattern with one *, not #{matching.inspect}" if matching.count("*") != 1

      prefix, _, suffix = matching.partition("*")
      @ril_site.note(owner, :answers, [prefix, suffix])
    end

    # Says that the instances hand the calls that they have no method for to an instance of +to+, or to that class.
    def forward_missing(owner = nil, to:, singleton: false) = @ril_site.note(owner, :forwards, [to.to_s], singleton:)

    # Says that the code of the file also sees the instance variables of that class.
    def share_variables_of(owner) = @ril_site.share_variables_of(owner.to_s)

    # Ends the expansion, and drops all that it has said. The call counts as one that no macro handles.
    def decline = throw(@ril_site)
  end
end
