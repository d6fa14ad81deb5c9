# frozen_string_literal: true

module RIL
  class CLI
    # What the commands that ask a project share.
    class ProjectCommand < Command
      private

      def define_options(parser)
        parser.on("--entry FILE", "The project is this file and what it requires") { @entry = _1 }
        parser.on("-I", "--load-path FOLDER", "Where --entry looks for what is required") { load_path << _1 }
        define_evidence_options(parser)
        parser.on("--max-goals COUNT", Integer, "Prune a question after this many goals") { limits[:max_goals] = _1 }
        parser.on("--max-seconds SECONDS", Float, "Or after this long") { limits[:max_seconds] = _1 }
      end

      def load_path = @load_path ||= []

      def limits = @limits ||= {}

      def project_options = super.merge(limits)

      def project_of(paths)
        return Project.from_entry(@entry, load_path:, **project_options) if @entry

        Project.new(paths.empty? ? ["."] : paths, **project_options)
      end

      # Gives the exit status.
      def report_errors(project)
        project.errors.each { @errors.puts "ril: #{_1.message}" }
        project.errors.empty? ? 0 : COULD_NOT_RUN
      end
    end
  end
end
