# frozen_string_literal: true

require_relative "offenses"

module RIL
  module Internal
    # Runs the +on_project+ of each cop once, and hands its offenses out file by file until the project changes.
    class ProjectCheck
      # +basis+ is all that the result depends on. +failure+ is what the cop has raised.
      Result = Struct.new(:basis, :by_file, :failure)

      def initialize
        @results = {}
      end

      # Those in the file of the program, whose text the project must have. The block makes the cop.
      def offenses(cop, options, project, program, &)
        result = result_of(cop, options, project, &)
        raise result.failure if result.failure

        found = result.by_file.fetch(Store.of(project).key(program.path), [])
        found.map { |offense| Offenses.under_path(offense, program.path) }
      end

      # Runs each cop on a thread of its own, and keeps the results for #offenses. The block makes a cop from its class.
      def run_side_by_side(options_by_cop, project, &maker)
        threads = []
        options_by_cop.each do |cop, options|
          threads << Thread.new { result_of(cop, options, project) { maker.call(cop) } }
        end
        threads.each(&:join)
      ensure
        threads.each(&:kill)
      end

      private

      def result_of(cop, options, project, &)
        basis = [project, Store.of(project).native.revision, options]
        @results[cop] = run(project, basis, &) unless @results[cop]&.basis == basis
        @results[cop]
      end

      def run(project, basis)
        store = Store.of(project)
        Result.new(basis, yield.investigate_project(project).group_by { |offense| store.key(offense.location.path) })
      rescue StandardError, ScriptError, SystemStackError => e
        Result.new(basis, nil, e)
      end
    end
  end
end
