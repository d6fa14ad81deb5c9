# frozen_string_literal: true

module RIL
  module Internal
    module Commands
      # What all commands share. A subclass has +USAGE+, +SUMMARY+ and +execute+, which gives the exit status.
      class Command
        def initialize(input:, output:, errors:)
          @input = input
          @output = output
          @errors = errors
        end

        def call(arguments)
          catch(:done) { execute(parse(arguments.map { _1.valid_encoding? ? _1 : _1.b })) }
        end

        private

        def parse(arguments) = option_parser.parse(arguments)

        def define_options(_parser) = nil

        def define_version_option(parser)
          parser.on("--ruby VERSION", "The version of Ruby that the code is written for, such as 3.4") { @ruby = _1 }
        end

        def option_parser
          OptionParser.new("Usage: ril #{self.class::USAGE}\n\n#{self.class::SUMMARY}\n\n") do |parser|
            parser.version = VERSION
            define_options(parser)
            define_version_option(parser)
            parser.on("-h", "--help", "Show this help") do
              @output.puts parser
              throw :done, 0
            end
          end
        end

        def config_near(paths)
          Config.nearest(*paths.first(1).map { File.directory?(_1) ? _1 : File.dirname(_1) }, ".")
        end

        def project_around(paths) = with_notes(Layout.around(paths.empty? ? ["."] : paths, **project_options))

        # Tells of the libraries that are missing.
        def with_notes(project)
          Store.of(project).libraries.notes.each { |note| tell(note) }
          project
        end

        def report_macro_errors(project) = Store.of(project).macros.errors.each { |error| tell(error.message) }

        def tell(note) = @errors.puts(Text.prefixed("ril: ", note))

        # The cops and macros that the settings near the paths require.
        def load_required(paths) = config_near(paths).requires.each { |name| load_file(name) }

        def settings = @config || Config.nearest(".")

        def project_options
          { ruby: @ruby, profile:, contracts: @contracts || settings.contracts, gems: @config&.gems? }
        end

        def profile = @profile ||= (@profile_file || settings.profile)&.then { RIL::Profile.load(_1) }

        def define_profile_option(parser)
          parser.on("--profile FILE", "Apply what `ril profile` has recorded") { @profile_file = _1 }
        end

        def define_evidence_options(parser)
          define_profile_option(parser)
          parser.on("--contracts FILE", "Use these contracts, not those of #{Config::CONTRACTS_FILE}") do |file|
            @contracts = file
          end
        end

        def program_in(paths)
          raise UsageError, "give one file: ril #{self.class::USAGE}" unless paths.size == 1

          RIL.parse_file(paths.first, ruby: @ruby).then { @profile_file ? profile.apply(_1) : _1 }
        end

        # Gives the full path or the feature that was loaded.
        def load_file(name)
          path = [name, "#{name}.rb"].find { File.file?(_1) }&.then { File.expand_path(_1) } || name
          path.tap { path.end_with?(".rb") || !File.file?(path) ? require(path) : load(path) }
        rescue ScriptError, StandardError => e
          raise UsageError, "cannot load #{name}: #{e.message} (#{e.class})"
        end

        def define_scope_option(parser)
          parser.on("--scope NAME", "Only this scope, such as Cart#total, total or <main>") { @scope = _1 }
        end

        def scopes_in(program)
          all = program.scopes
          return all unless @scope

          wanted = @scope.dup.force_encoding("UTF-8")
          found = all.select { _1.name == wanted }
          found = all.select { _1.name.end_with?("##{wanted}", ".#{wanted}", "::#{wanted}") } if found.empty?
          if found.empty?
            raise UsageError,
                  "#{program.path} has no scope #{wanted}. It has: #{all.map(&:name).uniq.join(", ")}"
          end

          found
        end
      end
    end
  end
end
