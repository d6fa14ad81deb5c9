# frozen_string_literal: true

module RIL
  module Internal
    # Replaces a file so that a reader, or a crash, sees all of the old content or all of the new.
    module AtomicFile
      class << self
        # The mode and the owner stay, and a link stays a link.
        def write(path, content)
          real = File.exist?(path) ? File.realpath(path) : path
          old = File.stat(real) if File.exist?(real)
          raise Errno::EACCES unless old.nil? || old.writable?

          replace(real, content, old)
        rescue SystemCallError => e
          raise FileError.new(path, "it cannot be written: #{SystemCallError.new(nil, e.errno).message}")
        end

        private

        def replace(path, content, old)
          draft = File.join(File.dirname(path), ".ril-#{Random.urandom(8).unpack1("H*")}")
          File.open(draft, File::WRONLY | File::CREAT | File::EXCL, old ? 0o600 : 0o666) do |file|
            file.binmode.write(content)
            copy_access(old, file) if old
            file.fsync
          end
          File.rename(draft, path)
        ensure
          discard(draft)
        end

        def discard(draft)
          File.unlink(draft)
        rescue SystemCallError
          # It was renamed or never made, and the error that says why must not be hidden.
          nil
        end

        def copy_access(old, file)
          file.chown(old.uid, old.gid)
        rescue Errno::EPERM
          # Only root may give a file away.
          nil
        ensure
          file.chmod(old.mode)
        end
      end
    end
  end
end
