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
        store = Store.of(project)
        basis = [project, store.native.revision, options]
        @results[cop] = run(project, basis, &) unless @results[cop]&.basis == basis
        result = @results[cop]
        raise result.failure if result.failure

        result.by_file.fetch(store.key(program.path), []).map { |offense| Offenses.under_path(offense, program.path) }
      end

      private

      def run(project, basis)
        store = Store.of(project)
        Result.new(basis, yield.investigate_project(project).group_by { |offense| store.key(offense.location.path) })
      rescue StandardError, ScriptError, SystemStackError => e
        Result.new(basis, nil, e)
      end
    end
  end
end
