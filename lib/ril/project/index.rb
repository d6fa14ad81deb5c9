# frozen_string_literal: true

module RIL
  class Project
    # The project's code by name, with no inference. A method is named as +total+ for any class, or as
    # <tt>Cart#total</tt> or <tt>Cart.build</tt>. It follows the edits of its project.
    class Index
      def initialize(store)
        @store = store
      end

      def definitions(method) = @store.about("definitions", method)

      # On any receiver.
      def calls(name) = @store.about("calls", name)

      # Of an instance, class or global variable, or of a constant by its last name.
      def reads(name) = @store.about("reads", name)

      def writes(name) = @store.about("writes", name)

      # With the implicit ones.
      def returns(method) = @store.about("returns", method)

      def yields(method) = @store.about("yields", method)

      # The names of the classes and modules that the files open.
      def classes = @store.about("classes")

      # Nil for a module, and where it is not known.
      def superclass(name) = @store.about("superclass", name)

      # Pairs of +:include+, +:prepend+ or +:extend+ and the name of a module.
      def mixins(name) = @store.about("mixins", name).map { |kind, mixin| [kind.to_sym, mixin] }

      def inspect = "#<RIL::Project::Index>"
    end
  end
end
