# frozen_string_literal: true

require "etc"
require_relative "worker"

module RIL
  module Internal
    # Deals questions out to a Worker for each core. One that dies is replaced.
    class WorkerPool
      # The block runs in the workers, and gives the answer to a question.
      def initialize(&work)
        @work = work
        @workers = []
      end

      # Yields each question with its answer or a Worker::Death, as they come. No worker outlives this call.
      def each_answer(questions)
        waiting = questions.dup
        waiting.shift(Etc.nprocessors).each { |question| start.ask(question) }
        until @workers.empty?
          worker = IO.select(@workers).first.first
          answered = [worker.question, worker.answer]
          keep_busy(worker, waiting)
          yield(*answered)
        end
      ensure
        @workers.each(&:stop).clear
      end

      private

      def start = Worker.new(@workers, &@work).tap { |worker| @workers << worker }

      def keep_busy(worker, waiting)
        return worker.ask(waiting.shift) if worker.alive? && !waiting.empty?

        @workers.delete(worker).stop
        start.ask(waiting.shift) unless waiting.empty?
      end
    end
  end
end
