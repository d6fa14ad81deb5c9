# frozen_string_literal: true

require_relative "progress"

module RIL
  module Internal
    module Commands
      # What the commands that ask a project share.
      class ProjectCommand < Command
        private

        def define_options(parser)
          parser.on("--entry FILE", "The project is this file and what it requires") { @entry = _1 }
          parser.on("-I", "--load-path FOLDER", "Where --entry looks for what is required") { load_path << _1 }
          parser.on("-r", "--require FILE", "Load a file of macros") { requires << _1 }
          define_evidence_options(parser)
          parser.on("--max-goals COUNT", Integer, "Prune a question after this many goals") { limits[:max_goals] = _1 }
          parser.on("--max-seconds SECONDS", Float, "Or after this long") { limits[:max_seconds] = _1 }
        end

        def load_path = @load_path ||= []

        def limits = @limits ||= {}

        def requires = @requires ||= []

        def project_options = super.merge(limits)

        # The paths are the whole project. With +around+, they only lie in it.
        def project_of(paths, around: false)
          load_required([*@entry, *paths])
          requires.each { |name| load_file(name) }
          project = around ? project_around(paths) : with_notes(named_project(paths))
          report_macro_errors(project)
          project
        end

        def named_project(paths)
          return Project.from_entry(@entry, load_path:, **project_options) if @entry

          Project.new(paths.empty? ? ["."] : paths, **project_options)
        end

        def solving(project)
          Progress.show(@errors) do |progress|
            progress.watch(project)
            yield
          end
        end

        # Gives the exit status. A file that does not parse costs only a warning, as long as another does parse.
        def report_errors(project)
          errors = Store.of(project).errors
          nothing_parsed = (project.paths - errors.map(&:path)).empty?
          fatal, others = errors.partition { |error| nothing_parsed || error.is_a?(ReadError) }
          others.each { |error| warn_left_out(error) }
          fatal.each { |error| @errors.puts "ril: #{error.message}" }
          fatal.empty? ? 0 : COULD_NOT_RUN
        end

        def warn_left_out(error) = @errors.puts("ril: left out: #{Text.printable(error.message.lines.first.chomp)}")
      end
    end
  end
end
