# frozen_string_literal: true

require "monitor"

module RIL
  module Internal
    # Asks a Summary about the methods that the native schedule names, and keeps the answers. A method stays in the
    # schedule until it has one, so after an exception or a +throw+ the next question goes on from there.
    class Summarizer
      BASE_RUNS = 1000
      RUNNING = :ril_running_summarizers

      attr_reader :problem, :project

      # The one for which the problem is being asked. It is kept by thread, since the problem may use a Fiber.
      def self.running(problem)
        found = Thread.current.thread_variable_get(RUNNING)&.reverse_each&.find { _1.problem.equal?(problem) }
        found or raise UsageError, "#{problem.class} is not being solved: outside `summarize`, ask what `solve` gives"
      end

      def initialize(problem, project)
        @problem = problem
        @project = project
        @solution = Store.of(project).solver.solution
        @schedule = Native::Schedule.create
        @summaries = {}
        @lock = Monitor.new
      end

      def of_scope(scope)
        raise UsageError, "a summary is of a scope, not of #{scope.inspect}" unless scope.is_a?(Scope)

        method = @solution.method_of(scope)
        method ? answer([method]).first : solving { @problem.initial(scope) }
      end

      def of_call(call) = answer(methods_called_by(call))

      def read(call) = current(methods_called_by(call))

      private

      def methods_called_by(call)
        raise UsageError, "summaries are of the callees of a call, not of #{call.inspect}" unless call.is_a?(Statement)

        @solution.methods_called_by(call)
      end

      # A question from within +summarize+ is one more read.
      def answer(methods)
        solving do
          unless @reader
            methods.each { |method| @schedule.demand(@solution.native, method) }
            while (method = @schedule.first)
              summarize(method)
            end
          end
          current(methods)
        end
      end

      def solving(&)
        running = Thread.current.thread_variable_get(RUNNING) || Thread.current.thread_variable_set(RUNNING, [])
        running.push(self)
        begin
          @lock.synchronize(&)
        ensure
          running.pop
        end
      end

      def current(methods)
        methods.map do |method|
          @schedule.demand(@solution.native, method)
          @schedule.note_read(@reader, method) if @reader
          own(known(method))
        end
      end

      def known(method) = @summaries.fetch(method) { @summaries[method] = @problem.initial(@solution.scope_of(method)) }

      def summarize(method)
        scope = @solution.scope_of(method)
        old = known(method)
        new = reading(method) { @problem.summarize(scope) }
        new = @problem.widen(own(old), new) if @schedule.runs(method).positive? && @problem.respond_to?(:widen)
        has_changed = old != new
        check_convergence(method, scope, new) if has_changed
        @summaries[method] = new
        @schedule.finish(method, has_changed)
      end

      def reading(method)
        @reader = method
        yield
      ensure
        @reader = nil
      end

      # A copy, so that <tt>summary << item</tt> does not change what is kept here.
      def own(summary) = (summary in Set | Hash | Array) ? summary.dup : summary

      def oversize(summary)
        "with a summary of size #{summary.size}" if (summary in Array | String) && summary.size > Adapter::MAX_FACT_SIZE
      end

      # In a cycle, a summary may change once for each other method.
      def check_convergence(method, scope, summary)
        runs = @schedule.runs(method)
        how = runs > BASE_RUNS + @schedule.size ? "after #{runs} runs" : oversize(summary)
        return unless how

        raise ConvergenceError,
              "#{@problem.class} does not converge in #{scope.name} (#{scope.program.path}:#{scope.node.line}) " \
              "#{how}. Check that summaries compare equal with == and that summarize is monotone, or define widen."
      end
    end
  end
end
