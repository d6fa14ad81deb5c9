# frozen_string_literal: true

module RIL
  module Internal
    module Commands
      # A question about one place. A subclass defines <tt>ask(project, place)</tt>, which gives the lines of the
      # answer.
      class PlaceCommand < ProjectCommand
        private

        def define_options(parser)
          summary = "A file or folder of the project, if it is not the one around FILE"
          parser.on("-p", "--project PATH", summary) do |path|
            (@paths ||= []) << path
          end
          super
        end

        def execute(arguments)
          place = place_in(arguments)
          lines = ask(project_with(place.first, arguments.drop(1)), place)
          lines.each { @output.puts Text.printable(_1) }
          @errors.puts "ril: nothing was found at #{Text.printable(arguments.first)}" if lines.empty?
          lines.empty? ? 1 : 0
        end

        def place_in(arguments)
          match = arguments.first&.b&.match(/\A(.+):([1-9]\d{0,8}):([1-9]\d{0,8})\z/m)
          raise UsageError, "give a place, with columns from 1: ril #{self.class::USAGE}" unless match

          [match[1].force_encoding("UTF-8"), match[2].to_i, match[3].to_i - 1]
        end

        def project_with(file, paths)
          paths = [*@paths, *paths]
          project = project_of([*paths, file], around: !@entry && paths.empty?)
          unread = project.errors.grep_v(MacroError)
          own, others = unread.partition { _1.path == file || File.identical?(_1.path, file) }
          others.each { |error| warn_left_out(error) }
          own.empty? ? project : raise(own.first)
        end
      end
    end
  end
end
