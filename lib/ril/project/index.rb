# frozen_string_literal: true

module RIL
  class Project
    # The project's code by name, with no inference. A method is named as +total+ for any class, or as
    # <tt>Cart#total</tt> or <tt>Cart.build</tt>. It follows the edits of its project.
    class Index
      def initialize(store)
        @store = store
      end

      def definitions(method) = @store.native.definitions(method.to_s)

      # On any receiver.
      def calls(name) = @store.native.calls(name.to_s)

      # Of an instance, class or global variable, or of a constant by its last name.
      def reads(name) = @store.native.reads(name.to_s)

      def writes(name) = @store.native.writes(name.to_s)

      # With the implicit ones.
      def returns(method) = @store.native.returns(method.to_s)

      def yields(method) = @store.native.yields(method.to_s)

      # The names of the classes and modules that the files open.
      def classes = @store.native.classes

      # As it is written, if it lies outside the project. Nil for a module, and where it is computed.
      def superclass(name) = @store.native.superclass(name.to_s)

      # The class itself and all that it inherits from, in Ruby's order. One that lies outside the project goes by the
      # name that is written for it, and its own ancestors are missing.
      def ancestors(name) = @store.native.ancestors(name.to_s)

      # Pairs of +:include+, +:prepend+ or +:extend+ and the name of a module.
      def mixins(name) = @store.native.mixins(name.to_s).map { |mixin| [mixin.kind, mixin.name] }

      def inspect = "#<RIL::Project::Index>"
    end
  end
end
