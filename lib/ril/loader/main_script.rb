# frozen_string_literal: true

module RIL
  class Loader
    # Rewrites the script that Ruby was started with, for which it does not call +load_iseq+. This runs during +-r+.
    module MainScript
      class << self
        def rewrite(path)
          return unless File.file?(path)

          Hook.compile(path) do |source, iseq|
            unread = open_script(path)
            unread ? swap(unread, source) : run(iseq, path, source)
          end
        end

        private

        # Ruby's older parser opens the script before +-r+ and reads it after. Prism has read it by now.
        def open_script(path)
          ObjectSpace.each_object(File).find { !_1.closed? && _1.path == path }
        rescue IOError
          nil
        end

        # Ruby then runs the new text as its main script, so +DATA+, +TOPLEVEL_BINDING+ and backtraces are its own.
        def swap(script, source)
          name = File.join(ENV.fetch("TMPDIR", "/tmp"), "ril-#{Process.pid}-#{Random.urandom(8).unpack1("H*")}.rb")
          File.open(name, File::WRONLY | File::CREAT | File::EXCL, 0o600) { _1.binmode.write(source) }
          script.read
          script.reopen(name, "rb")
        ensure
          discard(name)
        end

        def discard(name)
          File.unlink(name)
        rescue SystemCallError
          # It was never made, and the error that says why must not be hidden.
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
