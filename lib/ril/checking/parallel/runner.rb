# frozen_string_literal: true

require_relative "../runner"
require_relative "previewer"
require_relative "worker_pool"

module RIL
  module Internal
    # Has workers run the cops first, and then goes through the files in order as any Runner does, with what they have
    # found. Workers change no file. Corrections and all that needs the project happen here, so the report is the same.
    class ParallelRunner < Runner
      def initialize(cops, config, target, profile: nil, **options, &)
        super
        @cops = cops
        @previewer = Previewer.new(cops, config, target, profile)
        @previews = {}
      end

      private

      def check_each(paths, &)
        gather_previews(paths, &)
        paths.chunk { |path| settled?(@previews[path.b]) }.each do |is_settled, chunk|
          is_settled ? chunk.each { |path| accept(path, @previews[path.b]) } : super(chunk, &)
        end
      end

      def gather_previews(paths)
        # Otherwise each worker would give the warnings.
        @cops.each { |cop| CopHandlers.check(cop) }
        # A large file that came last would leave the other workers idle.
        largest_first = paths.sort_by { |path| -File.size?(path).to_i }
        WorkerPool.new { |path| preview_in_worker(path) }.each_answer(largest_first) do |path, preview|
          @previews[path.b] = preview
          yield if settled?(preview)
        end
      end

      # A worker lowers one file at a time, so it has no use for a thread on each core.
      def preview_in_worker(path)
        ENV["RAYON_NUM_THREADS"] = "1"
        @previewer.preview(path)
      end

      # Whether this process need not look at the file.
      def settled?(preview)
        return true if preview.is_a?(Worker::Death)

        offenses = preview&.offenses or return false
        !@autocorrect || offenses.none?(&:correctable?)
      end

      def accept(path, preview)
        if preview.is_a?(Worker::Death)
          report.errors << "#{Text.printable(path)}: the worker that was checking it #{preview.how}"
        else
          preview.runs.each_value { |run| replay(run) }
          publish(preview.path, preview.offenses)
        end
      end

      # A preview holds only until the text is corrected, or changed by someone else.
      def file_offenses(program)
        preview = @previews[program.path.b]
        return super unless preview&.digest == Native.digest(program.source)

        @inspection.file_offenses(program) do |cop|
          run = preview.runs[@cops.index(cop)]
          run && replay(run)
        end
      end

      # Reports the failures of the run, and gives its offenses.
      def replay(run)
        report.errors.concat(run.errors - report.errors)
        run.offenses
      end
    end
  end
end
