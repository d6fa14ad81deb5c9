# frozen_string_literal: true

module RIL
  module Internal
    # Has Ruby's own parser read rewritten source in the place of a file that it has opened.
    module Substitution
      # Ruby sets the encoding of a file between opening and parsing it. That is the one time that it shows the File.
      # The module has no name, so contracts do not list it among the ancestors of File.
      @interceptor = Module.new do
        def set_encoding(...)
          Thread.current[:ril_substitution]&.call(self)
          super
        end
      end

      class << self
        def swap(file, source)
          name = File.join(ENV.fetch("TMPDIR", "/tmp"), "ril-#{Process.pid}-#{Random.urandom(8).unpack1("H*")}.rb")
          File.open(name, File::WRONLY | File::CREAT | File::EXCL, 0o600) { _1.binmode.write(source) }
          file.read
          file.reopen(name, "rb")
        ensure
          discard(name)
        end

        # The instructions that +load+ would run if the file held the source. Nil if Ruby reads the file in another way.
        def compile(source, path)
          File.prepend(@interceptor)
          swapped = false
          Thread.current[:ril_substitution] = proc { |file| swapped ||= file.path.b == path.b && swap(file, source) }
          instructions = load_without_running(path)
          instructions if swapped
        ensure
          Thread.current[:ril_substitution] = nil
        end

        def under_way? = !Thread.current[:ril_substitution].nil?

        private

        def discard(name)
          File.unlink(name)
        rescue SystemCallError
          # It was never made, and the error that says why must not be hidden.
          nil
        end

        def load_without_running(path)
          catch do |compiled|
            stopper = TracePoint.new(:script_compiled) do |point|
              code = point.instruction_sequence
              throw compiled, code if point.eval_script.nil? && File.identical?(code.path, path)
            end
            with_events { stopper.enable(target_thread: Thread.current) { Kernel.load(path) } }
          end
        end

        # While the handler of one TracePoint runs, no other is called.
        def with_events(&) = in_handler? ? TracePoint.allow_reentry(&) : yield

        def in_handler?
          TracePoint.allow_reentry { true }
        rescue RuntimeError
          false
        end
      end
    end
  end
end
