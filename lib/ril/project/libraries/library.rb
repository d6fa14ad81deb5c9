# frozen_string_literal: true

module RIL
  module Internal
    # A gem, or a part of the standard library.
    class Library
      COMPILED = %w[.so .bundle].freeze
      GLOB = "**/*.{rb,so,bundle}"
      # What a generator copies into a project is no code of the library, and often no Ruby.
      TEMPLATE = %r{(\A|/)generators?/(.*/)?templates/}

      # The +roots+ are the folders that it adds to the load path.
      attr_reader :name, :version, :id, :roots

      # The block gives the paths of its Ruby files and compiled files. Without one they are those below the roots.
      def initialize(name, version, id:, folder: nil, roots: [], extension: false, &listing)
        @name = name
        @version = version
        @id = id.b.gsub(/[^\w.@-]/) { |byte| format("%%%02X", byte.ord) }.force_encoding("UTF-8")
        @folder = folder
        @roots = roots
        @extension = extension
        @listing = listing
      end

      # The Ruby files and compiled files that match, relative to the folder.
      def self.glob(folder, below = nil)
        base = File.join(folder, *below)
        found = Dir.glob(GLOB, base:).select { _1.valid_encoding? && File.file?(File.join(base, _1)) }
        found.map { File.join(*below, _1) }.grep_v(TEMPLATE)
      end

      def files = @files ||= contents.select { _1.end_with?(".rb") }.sort.freeze

      def compiled_files = contents.select { _1.end_with?(*COMPILED) }

      def compiled? = @extension || compiled_files.any?

      def signature_folder
        path = @folder && File.join(@folder, "sig")
        path if path && File.directory?(path)
      end

      def inspect = "#<Library #{id}>"

      private

      def contents = @contents ||= @listing ? @listing.call : own_contents

      # Rails loads the +app+ folder of an engine.
      def own_contents
        folders = @folder ? [*roots, File.join(@folder, "app")] : roots
        folders.flat_map { |folder| Library.glob(folder).map { File.join(folder, _1) } }.uniq
      end
    end
  end
end
