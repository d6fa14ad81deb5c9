# frozen_string_literal: true

module RIL
  module Internal
    # Rewrites the script that Ruby was started with, for which it does not call +load_iseq+. This runs during +-r+.
    module MainScript
      class << self
        def rewrite(path)
          return unless File.file?(path)

          Hook.compile(path, main: true) do |source, iseq|
            unread = open_script(path)
            # Ruby runs swapped text as its main script, so DATA, TOPLEVEL_BINDING and backtraces are its own.
            unread ? Substitution.swap(unread, source) : run(iseq, path, source)
          end
        end

        private

        # Ruby's older parser opens the script before +-r+ and reads it after. Prism has read it by now.
        def open_script(path)
          ObjectSpace.each_object(File).find { !_1.closed? && _1.path == path }
        rescue IOError
          nil
        end

        def run(iseq, path, source)
          data = source.b[/^__END__\r?\n?(.*)/m, 1]
          Object.const_set(:DATA, File.new(path).tap { _1.seek(-data.bytesize, :END) }) if data
          iseq.eval
          exit
        end
      end
    end
  end
end
