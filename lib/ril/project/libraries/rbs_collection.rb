# frozen_string_literal: true

require_relative "../regular_file"

module RIL
  module Internal
    # The signatures that <tt>rbs collection install</tt> has put in a project: a folder for each gem.
    class RbsCollection
      FILES = %w[rbs_collection.lock.yaml rbs_collection.yaml].freeze
      DEFAULT_PATH = ".gem_rbs_collection"

      attr_reader :folders, :errors

      # It is that of the first of the folders that has one.
      def initialize(above)
        @errors = []
        root = above.find { |folder| [*FILES, DEFAULT_PATH].any? { File.exist?(File.join(folder, _1)) } }
        @folders = root ? list(root) : []
      end

      private

      def list(root)
        file = FILES.map { File.join(root, _1) }.find { File.exist?(_1) }
        settings = file ? read(file) : {}
        top = File.absolute_path(settings["path"] || DEFAULT_PATH, root)
        locked = Array(settings["gems"]).grep(Hash).map { "#{_1["name"]}/#{_1["version"]}/" }
        by_gem = Dir.glob("*/*/", base: top).group_by { File.dirname(_1) }
        by_gem.values.map { File.join(top, choose(_1, locked).chop) }
      end

      # The folder of an earlier version stays until <tt>rbs collection clean</tt>.
      def choose(versions, locked)
        (versions & locked).first || versions.max_by { File.basename(_1).b.scan(/\d+/).map(&:to_i) }
      end

      def read(file)
        settings = parse(file) || {}
        path = settings["path"] || DEFAULT_PATH if settings.is_a?(Hash)
        return settings if path.is_a?(String) && !path.include?("\0")

        raise ReadError.new(file, "it must be a mapping in which `path` names a folder")
      rescue ReadError => e
        @errors << e
        {}
      end

      def parse(file)
        require "yaml"
        text = Text.utf8(RegularFile.read(file)).delete_prefix("\uFEFF")
        YAML.safe_load(text, permitted_classes: [Symbol], aliases: true)
      rescue Psych::SyntaxError => e
        raise ReadError.new(file, "line #{e.line}: #{e.problem} #{e.context}".strip)
      rescue Psych::Exception => e
        raise ReadError.new(file, e.message)
      end
    end
  end
end
