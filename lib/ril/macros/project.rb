# frozen_string_literal: true

module RIL
  class Macro
    # What a macro may read beside its own file. When an edit changes an answer, the macros that got it run again.
    class Project
      def initialize(sources)
        @sources = sources
      end

      # That of a file of the project, or else of one on the disk. Nil if there is none, or if it does not parse.
      def program(path) = @sources.program(File.path(path))

      # The text of a file, or nil.
      def read(path) = @sources.read(File.path(path))

      # The absolute paths of all files below the folder, sorted.
      def paths(folder) = @sources.paths(File.path(folder))

      # The class itself and all that it inherits from. Empty if there is no class or module of that full name.
      def ancestors(name) = @sources.ancestors(name.to_s.delete_prefix("::"))

      # The project's classes that inherit from it or include it, sorted.
      def descendants(name) = @sources.descendants(name.to_s.delete_prefix("::"))

      # The ClassDef or ModuleDef nodes that open it in the project.
      def bodies(name) = @sources.bodies(name.to_s.delete_prefix("::"))

      # Runs the block once for the key, and again when what it has read changes. Those who have asked run again only if
      # its result is no longer <tt>==</tt>. The block may depend on nothing but the key and this project.
      def remember(*key, &) = @sources.dependencies.ask([:derived, :own, *key], &)

      def inspect = "#<RIL::Macro::Project>"
    end
  end
end
