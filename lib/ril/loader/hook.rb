# frozen_string_literal: true

module RIL
  class Loader
    # Ruby asks <tt>RubyVM::InstructionSequence.load_iseq</tt> for each file that it loads.
    module Hook
      @loaders = []
      @failed = Set[]

      # Bootsnap prepends a +load_iseq+ that never calls +super+. So ours goes in front again after each +prepend+.
      module StayInFront
        def prepend(...) = super.tap { Hook.step_in_front }
      end

      class << self
        def add(loader)
          @loaders += [loader]
          return if owner.is_a?(StayInFront)

          owner.extend(StayInFront)
          step_in_front
        end

        def remove(loader) = @loaders -= [loader]

        def step_in_front
          hook = Module.new do
            def load_iseq(path) = Hook.compile(path) { |_, iseq| iseq } || (super if defined?(super))
          end
          Module.instance_method(:prepend).bind_call(owner, hook)
        end

        # Yields the rewritten source and its instructions, unless the file stays as it is.
        def compile(path)
          loaders = @loaders.select { _1.__send__(:covers?, path) }
          return if loaders.empty? || Thread.current[:ril_rewriting] || @failed.include?(path)

          result = translate(path, loaders) and yield(*result)
        end

        private

        def owner = RubyVM::InstructionSequence.singleton_class

        def translate(path, loaders)
          Thread.current[:ril_rewriting] = true
          program = loaders.reduce(RIL.parse_file(path, ruby: RUBY_VERSION)) { |old, it| it.__send__(:rewrite, old) }
          source = program.to_ruby(keep_lines: true)
          [source, quietly { RubyVM::InstructionSequence.compile(source, path, File.realpath(path), 1) }]
        rescue StandardError, ScriptError, SystemStackError => e
          give_up(path, e)
        ensure
          Thread.current[:ril_rewriting] = nil
        end

        def give_up(path, error)
          @failed << path
          warn "ril: #{path} loads as it is: #{error.message.delete_prefix("#{path}: ").tr("\n", " ")} (#{error.class})"
        end

        # The warnings would be about code that nobody wrote.
        def quietly
          verbose = $VERBOSE
          $VERBOSE = nil
          yield
        ensure
          $VERBOSE = verbose
        end
      end
    end
    private_constant :Hook
  end
end
