# frozen_string_literal: true

require "rbconfig"
require_relative "library"

module RIL
  module Internal
    # Ruby's own load path, where the standard library, default gems and many of Debian's gems lie side by side.
    # A library here is made of stems: the stem net/http stands for net/http.rb and all below net/http/.
    class SharedFolders
      KEYS = %w[sitelibdir sitearchdir sitedir vendorlibdir vendorarchdir vendordir rubylibdir rubyarchdir].freeze
      ENDINGS = [".rb", *Library::COMPILED].freeze
      ENDING = /\.(rb|so|bundle)\z/

      attr_reader :folders

      # The block is called once, before any file is given to a library. It adopts the gems that are still to come.
      def initialize(&adoption)
        @adoption = adoption
        configured = RbConfig::CONFIG.values_at(*KEYS).compact.map { String.new(_1, encoding: "UTF-8") }
        @folders = configured.uniq.select { File.directory?(_1) }
        @owners = {}
        @unowned = {}
      end

      # The library of a gem with no folder of its own, or nil if the Ruby files that it lists are not here.
      def adopt(gemspec)
        stems = stems_of(gemspec)
        return if stems.empty? && gemspec.listed_code?

        extension = gemspec.extension? || gemspec.listed_files.any? { _1.end_with?("extconf.rb") }
        library = Library.new(gemspec.name, gemspec.version, id: gemspec.full_name, extension:) do
          contents(stems, library)
        end
        claim(stems, library)
        library
      end

      # The library of a file, given relative to its folder.
      def library_of(file)
        owner_of(file) || unowned(prefixes(file).find { stem?(_1) })
      end

      private

      # Of two versions of a gem here, the first has hidden the other.
      def claim(stems, library)
        return if @owners.each_value.any? { _1.name == library.name }

        stems.each { @owners[_1] ||= library }
      end

      # The longest stem decides, so roadie/rails.rb is no part of roadie if another gem has it.
      def owner_of(file)
        @adoption&.call
        @adoption = nil
        @owners[prefixes(file).reverse.find { @owners.key?(_1) }]
      end

      def unowned(stem)
        @unowned[stem] ||= Library.new(stem, nil, id: "#{stem}@ruby-#{RUBY_VERSION}") { contents([stem], nil) }
      end

      # "net", "net/http" and "net/http/header" for net/http/header.rb.
      def prefixes(file)
        parts = file.sub(ENDING, "").split("/")
        (1..parts.size).map { parts.first(_1).join("/") }
      end

      def stems_of(gemspec)
        features = gemspec.listed_files.grep(ENDING).map { gemspec.on_load_path(_1).sub(ENDING, "") }
        name = gemspec.name
        (outermost(features) | [name, name.tr("-", "/"), name.tr("-", "_")]).select { stem?(_1) }
      end

      def outermost(features)
        folders = features.map { "#{_1}/" }.sort
        kept = folders.each_with_object([]) do |folder, outer|
          outer << folder unless outer.last && folder.start_with?(outer.last)
        end
        kept.map(&:chop)
      end

      def stem?(stem)
        folders_with(stem).any? { |folder| ENDINGS.any? { File.file?("#{folder}/#{stem}#{_1}") } }
      end

      def folders_with(stem)
        @folders_by_entry ||= folders.each_with_object({}) do |folder, index|
          Dir.glob("*", base: folder).each { (index[_1.scrub.sub(ENDING, "")] ||= []) << folder }
        end
        @folders_by_entry.fetch(stem[%r{\A[^/]*}], []).uniq
      end

      # A file hides those of the same name in later folders.
      def contents(stems, owner)
        paths = {}
        stems.each do |stem|
          folders_with(stem).each do |folder|
            heads = ENDINGS.map { stem + _1 }.select { File.file?(File.join(folder, _1)) }
            (heads + Library.glob(folder, stem)).each { paths[_1] ||= File.join(folder, _1) }
          end
        end
        paths.select { |file, _| owner_of(file).equal?(owner) }.values
      end
    end
  end
end
