# frozen_string_literal: true

require_relative "main_script"

module RIL
  # The part of the loader that `ril run` needs.
  class Loader
    # Carries what `ril run` was given to each Ruby process below it, through the environment.
    module Session
      VARIABLE = "RIL_RUN"

      class << self
        def environment(folder, files)
          extension = $LOADED_FEATURES.find { _1.match?(%r{/ril\.(so|bundle)\z}) }
          libraries = [OWN_FILES.chomp("/"), File.dirname(extension).delete_suffix("/ril"), ENV.fetch("RUBYLIB", nil)]
          { VARIABLE => [folder, *files].map { _1.b.dump }.join("\n"),
            "RUBYLIB" => libraries.compact.map(&:b).join(File::PATH_SEPARATOR),
            "RUBYOPT" => [ENV.fetch("RUBYOPT", nil), "-rril/preload"].compact.join(" ") }
        end

        def join
          folder, *files = ENV.fetch(VARIABLE, "").split("\n").map { _1.undump.force_encoding("UTF-8") }
          return unless folder

          Loader.install(*rewriters_from { files.each { require _1 } }, under: folder)
          MainScript.rewrite($PROGRAM_NAME)
        end

        # The rewriters that the block defines, in that order, apart from those that only serve as a superclass.
        def rewriters_from
          known = descendants(Rewriter)
          yield
          (descendants(Rewriter) - known).select { _1.subclasses.empty? }
        end

        private

        def descendants(parent) = parent.subclasses.reverse.flat_map { [_1, *descendants(_1)] }
      end
    end
    private_constant :Session, :MainScript
  end
end
