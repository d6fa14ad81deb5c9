# frozen_string_literal: true

require_relative "solution"

module RIL
  module Internal
    # Solves a project when an answer is first needed, and again after an edit.
    class Solver
      # It is called again and again with an estimate of the share that is done, and with nil at the end.
      attr_writer :observer
      # Whether the cops of calls solve the whole project. Otherwise each call is a question of its own.
      attr_writer :solves_for_mistakes

      def initialize(native, programs, macros)
        @native = native
        @macros = macros
        @programs = programs
        @last_mistakes = {}
        @lock = Thread::Mutex.new
      end

      # Threads that ask at once wait for the same one.
      def solution
        @macros.settle
        current || @lock.synchronize { current || (@solution = solve) }
      end

      # Lets go of a solution that an edit is about to outdate.
      def forget = @solution = nil

      # Each cop of calls asks this of a file in turn, so the last answer is kept until the project changes.
      def mistakes(key)
        return solution.mistakes(key) if @solves_for_mistakes

        @macros.settle
        question = [key, @native.revision]
        known = @last_mistakes[question] and return known
        found = @native.mistakes(key)
        @last_mistakes = { question => found }
        found
      end

      private

      def current
        solution = @solution
        solution if solution&.revision == @native.revision
      end

      def solve
        Solution.new(@native.solve { |share| @observer&.call(share) }, @programs)
      ensure
        @observer&.call(nil)
      end
    end
  end
end
