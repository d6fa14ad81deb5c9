# frozen_string_literal: true

module RIL
  module Internal
    # Ruby asks <tt>RubyVM::InstructionSequence.load_iseq</tt> for each file that it loads.
    module Hook
      @rules = []
      @failed = {}

      # Bootsnap prepends a +load_iseq+ that never calls +super+. So ours goes in front again after each +prepend+.
      module StayInFront
        def prepend(...) = super.tap { Hook.step_in_front }
      end

      class << self
        def add(loader)
          @rules += [Facade.backing_of(loader)]
          return if owner.is_a?(StayInFront)

          owner.extend(StayInFront)
          step_in_front
        end

        def remove(loader) = @rules -= [Facade.backing_of(loader)]

        def step_in_front
          hook = Module.new do
            def load_iseq(path)
              # Another hook might cache the substituted code as that of the file.
              return if Substitution.under_way?

              Hook.compile(path) { |_, iseq| iseq } || (super if defined?(super))
            end
          end
          Module.instance_method(:prepend).bind_call(owner, hook)
        end

        # Yields the rewritten source and its instructions, unless the file stays as it is.
        def compile(path, main: false)
          return if Thread.current[:ril_rewriting]

          Measuring.forget(path)
          rules = @rules.select { _1.covers?(path) }
          return if rules.empty? || @failed.key?(path) || ErbTemplate.named?(path)

          result = translate(path, rules, main) and yield(*result)
        end

        private

        def owner = RubyVM::InstructionSequence.singleton_class

        def translate(path, rules, main)
          Thread.current[:ril_rewriting] = true
          original = RIL.parse_file(path, ruby: RUBY_VERSION)
          rewritten = rules.reduce(original) { |program, rule| rule.rewrite(program) }
          source = SourceLocals.restore(rewritten, original).to_ruby(keep_lines: true)
          [source, quietly { Measuring.compile(original, source, path, main:) }]
        rescue StandardError, ScriptError, SystemStackError => e
          give_up(path, e)
        ensure
          Thread.current[:ril_rewriting] = nil
        end

        def give_up(path, error)
          @failed[path] = true
          Measuring.forget(path)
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
  end
end
