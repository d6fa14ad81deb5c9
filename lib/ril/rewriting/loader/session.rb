# frozen_string_literal: true

require_relative "../loader"
require_relative "main_script"

module RIL
  module Internal
    # Carries what `ril run`, `trace` or `profile` was given to each Ruby process below it, through the environment.
    module Session
      VARIABLE = "RIL_RUN"

      class << self
        def environment(variable, folder, files)
          extension = $LOADED_FEATURES.find { _1.match?(%r{/ril\.(so|bundle)\z}) }
          libraries = [LIBRARY.chomp("/"), File.dirname(extension).delete_suffix("/ril"), ENV.fetch("RUBYLIB", nil)]
          { variable => [folder, *files].map { _1.b.dump }.join("\n"),
            "RUBYLIB" => libraries.compact.map(&:b).join(File::PATH_SEPARATOR),
            "RUBYOPT" => [ENV.fetch("RUBYOPT", nil), "-rril/preload"].compact.join(" ") }
        end

        def join
          given("RIL_PROFILE") { |folder, output, *files| profile(folder, output, files) }
          given("RIL_TRACE") { |folder, output| trace(folder, output) }
          given(VARIABLE) { |under, *files| Loader.install(*rewriters_from { files.each { require _1 } }, under:) }
          MainScript.rewrite($PROGRAM_NAME)
        end

        # The rewriters that the block defines, in that order, apart from those that only serve as a superclass.
        def rewriters_from
          known = descendants(Rewriter)
          yield
          (descendants(Rewriter) - known).select { _1.subclasses.empty? }
        end

        private

        def given(variable)
          paths = ENV.fetch(variable, "").split("\n").map { _1.undump.force_encoding("UTF-8") }
          yield(*paths) if paths.any? && File.directory?(paths.first)
        end

        def profile(folder, output, files)
          require_relative "../../evidence/recording"
          Recording::Profiling.start(folder, output)
          intercept(files)
        end

        def trace(folder, output)
          require_relative "../../evidence/recording"
          Recording::Tracing.start(folder, output)
        end

        def intercept(files)
          return if files.empty?

          TOPLEVEL_BINDING.receiver.define_singleton_method(:intercept_args, &Profile.method(:intercept_args))
          files.each { load _1 }
        end

        def descendants(parent) = parent.subclasses.reverse.flat_map { [_1, *descendants(_1)] }
      end
    end
  end
end
