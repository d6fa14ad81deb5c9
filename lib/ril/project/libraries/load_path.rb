# frozen_string_literal: true

require_relative "library"

module RIL
  module Internal
    # Looks features up in the roots of some libraries, and then in the shared folders if it is given them.
    class LoadPath
      def initialize(libraries, shared = nil)
        @shared = shared
        @roots_by_entry = {}
        libraries.each { |library| library.roots.each { add(_1, library) } }
        shared&.folders&.each { add(_1, nil) }
      end

      # As in Ruby, a Ruby file anywhere comes before a compiled one.
      def find(feature)
        file_names(feature).each do |name|
          @roots_by_entry[name[%r{\A[^/]*}]]&.each do |root, library|
            path = File.join(root, name)
            return LibraryFinder::Found.new(path, library || @shared.library_of(name)) if File.file?(path)
          end
        end
        nil
      end

      private

      def add(root, library)
        Dir.each_child(root, encoding: "UTF-8") { |entry| (@roots_by_entry[entry] ||= []) << [root, library] }
      rescue SystemCallError
        nil # Ruby also passes over a folder that it cannot read.
      end

      # "foo.so" stands for the compiled file of any platform.
      def file_names(feature)
        ending = File.extname(feature)
        return [feature] if ending == ".rb"
        return Library::COMPILED.map { feature.delete_suffix(ending) + _1 } if Library::COMPILED.include?(ending)

        [".rb", *Library::COMPILED].map { feature + _1 }
      end
    end
  end
end
