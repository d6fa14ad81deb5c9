# frozen_string_literal: true

module RIL
  module Internal
    # Warns about the methods of a cop or a visitor that look like handlers but are never called, such as +on_send+.
    class HandlerCheck
      autoload :Synonyms, "#{__dir__}/handler_check/synonyms"

      # Prism ends the names of its handlers in +_node+, and its dispatcher adds +_enter+ or +_leave+.
      HANDLER = /\A(?<prefix>on|visit)_(?<subject>\w+?\??)(?:_node(?:_enter|_leave)?)?\z/

      # +handlers+ are the methods that +base+ calls in its subclasses. They start with +prefix+.
      def initialize(base, prefix, handlers, calls_private:)
        @base = base
        @prefix = prefix
        @handlers = handlers
        @subjects = handlers.map { |handler| handler.name.delete_prefix("#{prefix}_") }
        @calls_private = calls_private
        @checked = ObjectSpace::WeakMap.new
        # A rewriter is checked before Bundler has run, when Set must not load.
        @warned = {}
      end

      # A class is looked at once, and a method that several classes inherit is named once.
      def run(subclass)
        return if @checked.key?(subclass)

        @checked[subclass] = true
        methods = own_methods(subclass, subclass.public_instance_methods.grep(HANDLER))
        handlers, others = methods.partition { |method| @handlers.include?(method.name) }
        (others - aliased(others, handlers)).each { |method| check(method, handlers.map(&:name)) }
        check_private(subclass) if methods.empty? && !@calls_private
      end

      private

      def own_methods(subclass, names)
        names.sort.map { |name| subclass.instance_method(name) }.reject { |method| @base <= method.owner }
      end

      # A method that shares its code with a handler does run, as after <tt>alias on_call on_send</tt> or its reverse.
      def aliased(methods, handlers)
        originals = handlers.map(&:original_name)
        methods.select { |method| originals.include?(method.name) || @handlers.include?(method.original_name) }
      end

      def check(method, defined_handlers)
        prefix, subject = HANDLER.match(method.name).captures
        meant = handlers_for(subject)
        if prefix != @prefix
          complain(method, advice(meant)) if meant.any? && !meant.intersect?(defined_handlers)
        elsif meant.any?
          complain(method, advice(meant))
        elsif takes_a_node?(method) && !subject.end_with?("?")
          complain(method, guess(subject))
        end
      end

      # A private method may be a helper with any name, but not in a cop that has no handler to call it.
      def check_private(cop)
        own_methods(cop, cop.private_instance_methods & @handlers).each do |method|
          complain(method, "A handler must be public.")
        end
      end

      def takes_a_node?(method) = [1, -1, -2].include?(method.arity)

      def handlers_for(subject)
        subjects = @subjects.include?(subject) ? [subject] : Synonyms.of(subject) & @subjects
        subjects.map { |name| :"#{@prefix}_#{name}" }
      end

      def advice(handlers) = "In RIL, that is #{handlers.join(" or ")}."

      def guess(subject)
        require "did_you_mean"
        near = DidYouMean::SpellChecker.new(dictionary: @subjects | Synonyms.names).correct(subject)
        handler = near.flat_map { |name| handlers_for(name) }.first
        question = handler ? "Did you mean #{handler}?" : "It names no node kind (see docs/nodes.md)."
        "#{question} If it is a helper, make it private."
      end

      def complain(method, advice)
        place = method.source_location&.join(":") || "ril"
        message = "#{Text.utf8(place)}: warning: #{method.owner}##{method.name} is never called by ril. #{advice}"
        warn Text.printable(message) unless @warned.key?(message)
        @warned[message] = true
      end
    end
  end
end
