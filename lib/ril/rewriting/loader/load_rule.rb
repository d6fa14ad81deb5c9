# frozen_string_literal: true

module RIL
  module Internal
    # Which files a Loader covers, and what it makes of them.
    class LoadRule
      def initialize(rewriters, folder)
        @rewriters = rewriters.map { |rewriter| rewriter.is_a?(Class) ? rewriter.new : rewriter }
        @folder = File.join(File.realpath(folder), "").b
      end

      def covers?(path)
        real = File.realpath(path).b
        real.start_with?(@folder) && !real.start_with?(LIBRARY)
      rescue SystemCallError
        false
      end

      # Each file gets copies of the rewriters, since threads may load files at the same time.
      def rewrite(program) = @rewriters.reduce(program) { |result, rewriter| rewriter.dup.rewrite(result) }
    end
  end
end
