# frozen_string_literal: true

require_relative "../inspection"

module RIL
  module Internal
    # The Inspection of a worker. It runs the cops that need only the file, and leaves the others to the parent.
    #
    # There is one project, in the parent. So a cop is left out from the moment that it first asks for the project. One
    # with an +on_project+ is left out from the start, as its other handlers may gather what that reports.
    class Previewer < Inspection
      # What a worker has found in a file. +runs+ has a CopRun for each cop that ran, by its place among the cops.
      # +offenses+ are all that are to be reported, or nil if a cop was left out.
      Preview = Struct.new(:path, :digest, :runs, :offenses)

      # +errors+ are the messages of its failures.
      CopRun = Struct.new(:offenses, :errors)

      def initialize(cops, config, target, profile)
        super(cops, config, [], profile: nil, project_check: ProjectCheck.new)
        @target = target
        @profiled_files = profile && Facade.backing_of(profile)
        @left_out = @project_cops.dup
      end

      # Nil for a file that is left to the parent: one that cannot be lowered, or that the profile has a say in.
      def preview(path)
        return if @profiled_files&.record?(path)

        lowered = Native.enum_for(:each_file, [path], @target, checks).first
        preview_of(lowered) if lowered.is_a?(Program)
      rescue FileError
        nil
      end

      def on_project? = false

      # It ends the run of the cop that asks. If the cop rescues that, what it finds is dropped all the same.
      def project
        @left_out |= [@running]
        raise UsageError, "a worker has no project"
      end

      private

      def preview_of(program)
        @runs = {}
        offenses = file_offenses(program)
        is_whole = @project_cops.empty? && applying(@left_out, program).empty?
        Preview.new(program.path, Native.digest(program.source), @runs, is_whole ? offenses : nil)
      end

      def run_cop(cop, program)
        return [] if @left_out.include?(cop)

        @running = cop
        @errors = []
        offenses = super
        @runs[@cops.index(cop)] = CopRun.new(offenses, @errors) unless @left_out.include?(cop)
        offenses
      end
    end
  end
end
