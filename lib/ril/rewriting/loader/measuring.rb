# frozen_string_literal: true

require_relative "covered_file"
require_relative "substitution"

module RIL
  module Internal
    # Lets Coverage measure rewritten files. It counts only in code that Ruby has read from a file itself.
    module Measuring
      NO_BRANCHES = "Coverage cannot measure the branches of rewritten files, so it reports none. " \
                    "Run without ril to measure them"
      NO_FILES = "Coverage cannot measure rewritten files under this Ruby, so it leaves them out. " \
                 "Run without ril to measure them"

      @files = {}
      @told = {}

      # Goes in front of Coverage's own methods.
      module Results
        def result(...) = Measuring.translate(super)

        def peek_result = Measuring.translate(super)
      end

      class << self
        # The instructions of the rewritten source. Ruby itself decides whether it measures the main script.
        def compile(program, source, path, main:)
          return instructions(source, path) unless coverage_set_up?

          ::Coverage.singleton_class.prepend(Results)
          original = instructions(program.source, path)
          rewritten = main ? instructions(source, path) : Substitution.compile(source, path)
          @files[path] = rewritten ? CoveredFile.new(program.source, original, rewritten) : :unmeasured
          rewritten || instructions(source, path)
        end

        # The file now loads as it is.
        def forget(path) = @files.delete(path)

        def translate(results)
          translated = results.filter_map do |path, figures|
            next [path, figures] unless @files.key?(path)
            next tell(NO_FILES) if @files[path] == :unmeasured

            tell(NO_BRANCHES) if figures.is_a?(Hash) && figures.key?(:branches)
            [path, @files[path].translate(figures)]
          end
          translated.to_h.freeze
        end

        private

        # A program may have a class of that name.
        def coverage_loaded?
          Object.const_defined?(:Coverage) && !Object.autoload?(:Coverage) && ::Coverage.respond_to?(:peek_result)
        end

        # Only +peek_result+ tells a suspended measurement from none.
        def coverage_set_up?
          coverage_loaded? && (::Coverage.running? || ::Coverage.peek_result.is_a?(Hash))
        rescue RuntimeError
          false
        end

        def instructions(source, path)
          RubyVM::InstructionSequence.compile(source, path, File.realpath(path), 1, { coverage_enabled: false })
        end

        def tell(message)
          warn "ril: #{message}" unless @told[message]
          @told[message] = true
          nil
        end
      end
    end
  end
end
