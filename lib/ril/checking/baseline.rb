# frozen_string_literal: true

require_relative "../project/atomic_file"

module RIL
  module Internal
    # The offenses that a project has accepted for now. One is known by its file, its cop and the text of its line, so
    # that it stays known when lines move.
    class Baseline
      FORMAT = 1

      def initialize(path)
        @path = path
        @folder = File.join(File.dirname(File.absolute_path(path)), "")
        @files = File.exist?(path) ? read : {}
      end

      # Removes the known offenses from the report.
      def hide(report)
        return if @files.empty?

        report.files.each do |path, offenses|
          left = @files.fetch(key(path), {}).transform_values(&:tally)
          found = offenses.size
          offenses.delete_if { !_1.corrected? && take(left[_1.cop_name], text(_1)) }
          report.hidden += found - offenses.size
        end
      end

      # What the run did not look at stays as it was.
      def write(report, cop_names)
        require "json"
        files = @files.select { |path, _| File.exist?(File.absolute_path(path, @folder)) }
        report.files.each { |path, offenses| files[key(path)] = entry(files[key(path)], cop_names, offenses) }
        @files = files.reject { |_, cops| cops.empty? }.sort.to_h
        AtomicFile.write(@path, "#{JSON.pretty_generate(format: FORMAT, files: @files)}\n")
      end

      private

      def key(path) = File.absolute_path(Text.utf8(path), Text.utf8(Dir.pwd)).delete_prefix(Text.utf8(@folder))

      def text(offense) = offense.source_line.strip

      def take(counts, text) = counts&.fetch(text, 0)&.positive? && (counts[text] -= 1)

      def entry(old, cop_names, offenses)
        found = offenses.reject(&:corrected?).group_by(&:cop_name).transform_values { |all| all.map { text(_1) }.sort }
        old.to_h.except(*cop_names).merge(found).sort.to_h
      end

      def read
        require "json"
        case JSON.parse(File.read(@path, mode: "rb:bom|utf-8"))
        in Hash => data if data["format"] == FORMAT && whole?(data["files"]) then data["files"]
        in Hash => data if data["format"].is_a?(Integer) && data["format"] > FORMAT then refuse("a newer ril wrote it")
        else refuse("it is not a baseline")
        end
      rescue JSON::ParserError, EncodingError, ArgumentError
        refuse("it is not valid JSON")
      end

      def whole?(files) = files.is_a?(Hash) && files.values.all? { _1.is_a?(Hash) && _1.values.all?(Array) }

      def refuse(reason) = raise(FileError.new(@path, "the baseline cannot be used: #{reason}"))
    end
  end
end
