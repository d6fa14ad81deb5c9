# frozen_string_literal: true

require_relative "../regular_file"

module RIL
  module Internal
    # Reads a Gemfile.lock. What is wrong with it goes to +errors+, and the rest is used.
    class LockFile
      # The +kind+ is "GEM", "GIT", "PATH" or "PLUGIN SOURCE". The +options+ are such as "remote" and "revision".
      Source = Struct.new(:kind, :options)
      # A gem has one entry for each platform that it is locked for.
      Entry = Struct.new(:name, :version, :platform, :source, :dependencies)

      SOURCES = ["GEM", "GIT", "PATH", "PLUGIN SOURCE"].freeze
      SECTIONS = [*SOURCES, "PLATFORMS", "DEPENDENCIES", "BUNDLED WITH"].freeze
      CONFLICT = /\A(<{7}|={7}|>{7}|\|{7})/
      OPTION = /\A {2}(\w+):(?: +(.*))?\z/
      ENTRY = /\A {4}([\w.-]+) \((\d[\w.]*)(?:-([\w.-]+))?\)\z/
      DEPENDENCY = /\A {6}([\w.-]+)/
      BYTE_ORDER_MARKS = { "\xEF\xBB\xBF".b => "UTF-8", "\xFF\xFE".b => "UTF-16LE", "\xFE\xFF".b => "UTF-16BE" }.freeze

      # The lock file of the first of the folders that has a bundle.
      def self.nearest(folders)
        folders.each do |folder|
          gemfile, gems_rb = %w[Gemfile gems.rb].map { File.exist?(File.join(folder, _1)) }
          names = gems_rb ? %w[gems.locked Gemfile.lock] : %w[Gemfile.lock gems.locked]
          path = names.map { File.join(folder, _1) }.find { File.exist?(_1) || File.symlink?(_1) }
          return path if path || gemfile || gems_rb
        end
        nil
      end

      # The +dependencies+ are the names in the Gemfile.
      attr_reader :path, :entries, :dependencies, :bundler_version, :errors

      def initialize(path)
        @path = path
        @entries = []
        @dependencies = []
        @errors = []
        parse(decode(RegularFile.read(path)))
      rescue ReadError => e
        @errors << e
      end

      private

      def decode(bytes)
        mark, encoding = BYTE_ORDER_MARKS.find { |start, _| bytes.start_with?(start) } || ["", "UTF-8"]
        text = bytes.delete_prefix(mark).force_encoding(encoding).encode("UTF-8", invalid: :replace).scrub
        complain("it is binary, not the text of a lock file") if text.include?("\0")
        text.delete("\0")
      end

      def parse(text)
        lines = text.split(/\r*\n|\r/).map(&:rstrip)
        lines.each.with_index(1) { |line, number| read_line(line, number) unless line.empty? }
        complain("it is not a lock file: it has no section such as GEM") unless lines.intersect?(SECTIONS)
      end

      # Both sides of a conflict are read, and the one that is installed will be taken.
      def read_line(line, number)
        return complain("line #{number}: it has a merge conflict") if line.match?(CONFLICT)
        return start_section(line) unless line.match?(/\A[[:space:]]/)

        case @section
        when *SOURCES then read_source_line(line, number)
        when "DEPENDENCIES" then @dependencies << line[/[\w.-]+/].to_s
        when "BUNDLED WITH" then @bundler_version = line.strip
        else complain("line #{number}: this gem is in no section such as GEM") if line.match?(ENTRY)
        end
      end

      def start_section(line)
        @section = line
        @source = Source.new(line, {})
      end

      def read_source_line(line, number)
        case line
        when ENTRY then add_entry(*Regexp.last_match.captures)
        when DEPENDENCY then @entries.last&.dependencies&.push(Regexp.last_match(1))
        when OPTION then @source.options[Regexp.last_match(1)] ||= Regexp.last_match(2)
        else complain("line #{number}: expected a gem and its version after four spaces, such as `    rake (13.0.6)`")
        end
      end

      def add_entry(name, version, platform) = @entries << Entry.new(name, version, platform || "ruby", @source, [])

      # Later faults mostly follow from the first.
      def complain(reason)
        @errors << ReadError.new(path, reason) if @errors.empty?
      end
    end
  end
end
