# frozen_string_literal: true

require_relative "folders"

module RIL
  module Internal
    # Which files on the disk belong to a project.
    module Layout
      MARKERS = %w[.ril.yml Gemfile .git].freeze

      class << self
        # The Ruby files that the paths stand for, and the RBS files of their +sig+ folder. Yields each error.
        def files(paths, &)
          folders = folders_of(paths)
          discovery = Discovery.new(Config.nearest(*folders.first(1), "."))
          found = discovery.files(paths)
          discovery.errors.each(&)
          found | signatures(folders)
        end

        def folders_of(paths) = paths.map { folder_of(_1) }.uniq

        # The project that some files are a part of, for commands that are given only those.
        def around(paths, contracts: nil, **options)
          roots = paths.map { root_of(_1) }
          project = Project.new(roots.compact.uniq | paths, **options)
          alone = paths.zip(roots).filter_map { |path, root| path unless root }
          alone.each { Requires.new(Store.of(project), [File.dirname(_1)]).follow(_1) }
          project.tap { Store.of(_1).observe(contracts) }
        end

        # The nearest folder with a marker, or else the current one if it holds the path.
        def root_of(path)
          above = Folders.upward(folder_of(path)).reject { too_wide?(_1) }
          root = above.find { marked?(_1) } || above.find { _1 == Dir.pwd }
          return root&.then { shorten(_1) } unless File.directory?(path)

          root && marked?(root) ? shorten(root) : path
        end

        # The folder of the newest rbs gem, which has the signatures of Ruby's core. Bundler may hide it from RubyGems.
        def core_signatures
          require "rubygems"
          found = (Gem.path | Gem.default_path).flat_map do |home|
            Dir.glob("gems/rbs-[0-9]*/core", base: home).map { File.join(home, File.dirname(_1)) }
          end
          found.max_by { _1[%r{rbs-([\d.]+)[^/]*\z}, 1].split(".").map(&:to_i) }
        end

        # Nobody means all the Ruby below such a folder to be one project.
        def too_wide?(folder) = ["/", "/tmp", ENV.fetch("HOME", "/")].include?(folder)

        private

        def folder_of(path) = File.directory?(path) ? path : File.dirname(path)

        def marked?(folder) = MARKERS.any? { File.exist?(File.join(folder, _1)) }

        def shorten(path) = path == Dir.pwd ? "." : path.delete_prefix(File.join(Dir.pwd, ""))

        def signatures(folders)
          is_home = Hash.new { |known, it| known[it] = File.directory?("#{it}/sig") || marked?(it) }
          homes = folders.filter_map { Folders.upward(_1).find(&is_home) }.uniq
          homes.flat_map { |home| Dir.glob("sig/**/*.rbs", base: home).map { shorten(File.join(home, _1)) } }
        end
      end
    end
  end
end
