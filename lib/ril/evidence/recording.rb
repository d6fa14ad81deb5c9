# frozen_string_literal: true

require_relative "stored_file"
require_relative "recording/endings"

module RIL
  module Internal
    # What this process records of the files below one folder, and adds to a stored file when it ends. A subclass
    # defines +rewriters+, <tt>self.stored(path)</tt> and <tt>text_with(old)</tt>.
    class Recording
      autoload :Profiling, "#{__dir__}/recording/profiling"
      autoload :Tracing, "#{__dir__}/recording/tracing"

      class << self
        attr_reader :current

        def start(folder, output)
          return if current

          @current = new(folder, output)
          Loader.install(*current.rewriters, under: folder)
          Endings.watch(current)
        end
      end

      def initialize(folder, output)
        @folder = File.join(File.realpath(folder), "").b
        @output = File.absolute_path(output)
      end

      # From the folder, or nil for a file that is not below it.
      def relative(path)
        real = File.realpath(path).b
        Text.utf8(real.delete_prefix(@folder)) if real.start_with?(@folder)
      rescue SystemCallError
        nil
      end

      # The command's status must pass through, so trouble is only told.
      def save
        self.class.stored(@output).update { text_with(_1) }
      rescue FileError => e
        complain("#{e.message}#{save_aside}")
      end

      def forked = nil

      private

      def save_aside
        spare = @output.sub(/(\.json)?\z/) { ".#{Process.pid}#{_1}" }
        self.class.stored(spare).update { text_with(_1) }
        ". This run is in #{spare}"
      rescue FileError
        ""
      end

      # The program may have replaced or closed +$stderr+, and may have switched +warn+ off.
      def complain(message)
        IO.new(2, "w", autoclose: false).syswrite("ril: #{message}\n")
      rescue IOError, SystemCallError
        nil
      end
    end
  end
end
