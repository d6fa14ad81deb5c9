# frozen_string_literal: true

require_relative "../native/taint_records"
require_relative "callee"
require_relative "type"

module RIL
  module Internal
    # The answers for a whole project at one revision, in nodes. The extension gives equal answers one number, and the
    # object for each number is made once.
    class Solution
      NO_CALLEES = [].freeze

      def self.type_from(inferred)
        elements = inferred.elements.map { |element| type_from(element) }
        Type.new(inferred.classes.each(&:freeze), inferred.complete, inferred.observed, inferred.text.freeze,
                 elements:, ancestry: inferred.ancestry)
      end

      attr_reader :native, :revision

      def initialize(native, programs)
        @native = native
        @revision = native.revision
        @programs = programs
        @files = native.files
        @types = []
        @callees = []
        @callee_lists = []
        @linking = Thread::Mutex.new
      end

      def type_of(node)
        number = @native.type_of(node) || ask_again(node) { |own| @native.type_of(own) }
        return unless number

        @types[number] ||= @native.type(number)&.then { |inferred| Solution.type_from(inferred) }
      end

      def callees(call, guesses)
        number = @native.callees_of(call, guesses) || ask_again(call) { |own| @native.callees_of(own, guesses) }
        return NO_CALLEES unless number

        @callee_lists[number] ||= @native.callees(number).map { |member| callee(member) }.freeze
      end

      def callers(scope, guesses)
        sites = @native.callers_of(scope, guesses) || ask_scope_again(scope) { |own| @native.callers_of(own, guesses) }
        statements_at(sites.to_a)
      end

      def resolve(constant) = (@native.resolve(constant) || ask_again(constant) { |own| @native.resolve(own) })&.name

      # Those of all files are found at once, on all cores.
      def mistakes(key)
        @mistakes ||= @files.map(&:key).then { |keys| keys.zip(@native.mistakes(keys)).to_h }
        @mistakes.fetch(key, [])
      end

      # The programs of the project, joined by its calls. Threads that ask at once wait for the same one.
      def code = @linking.synchronize { @code ||= @native.link(@files, linked_programs) }

      def linked_programs = @linked_programs ||= @programs.of(@files)

      # The number of the scope in a Native::Schedule. Nil if it has none.
      def method_of(scope) = @native.method_of(scope) || ask_scope_again(scope) { |own| @native.method_of(own) } || nil

      # The numbers of the callees that have a scope.
      def methods_called_by(call)
        @native.methods_called_by(call) || ask_again(call) { |own| @native.methods_called_by(own) } || []
      end

      def scope_of(method)
        found = @native.scope_of(method)
        Native.scope_at(@programs.of([found.file]).first, found.scope)
      end

      private

      def ask_scope_again(scope)
        ask_again(scope.node) do |own|
          own_scope = own.program.scopes.find { |candidate| candidate.node == own }
          own_scope && yield(own_scope)
        end
      end

      # For the first node of a program, and for each one of a program that is rewritten otherwise than the project's,
      # as by a profile. It yields the node to ask about, if there is one.
      def ask_again(node)
        file = @programs.file_of(node.program)
        return yield node if @native.admit(node.program, file)

        own = @programs.of([file]).first
        unless @native.admit(own, file)
          raise UsageError, "#{Text.utf8(own.path)} was edited while the project was asked about it"
        end

        counterpart = Native.counterpart(node, own)
        counterpart && yield(counterpart)
      end

      def callee(number) = @callees[number] ||= Callee.new(@native.callee(number), @programs)

      def statements_at(sites)
        programs = @programs.of(sites.map(&:file))
        sites.zip(programs).map { |site, program| Native.node_at(program, site.node) }
      end
    end
  end
end
