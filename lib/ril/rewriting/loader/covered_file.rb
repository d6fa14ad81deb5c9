# frozen_string_literal: true

module RIL
  module Internal
    # Turns what Coverage has measured of a rewritten file into figures about its source.
    class CoveredFile
      # +original+ and +rewritten+ are the instructions of the whole file.
      def initialize(source, original, rewritten)
        @line_count = source.b[/\A.*?^__END__\r?$|\A.*/m].lines.size
        @original = original
        @rewritten = rewritten
      end

      # +figures+ is an Array of counts when Coverage was started without a mode.
      def translate(figures)
        return source_lines(figures) if figures.is_a?(Array)

        figures.to_h do |mode, measured|
          case mode
          when :lines then [mode, source_lines(measured)]
          when :oneshot_lines then [mode, measured.select { code_lines.key?(_1) }]
          when :methods then [mode, source_methods(measured)]
          else [mode, {}]
          end
        end
      end

      private

      # Rewritten code also has statements on lines where the source starts none, such as the later lines of a call.
      def source_lines(counts) = (1..@line_count).map { |line| counts[line - 1] if code_lines.key?(line) }.freeze

      def code_lines
        @code_lines ||= bodies(@original).flat_map(&:trace_points).select { |_line, event| event == :line }.to_h
      end

      # A key is a class, a name, and the line and the column of each end.
      def source_methods(counts)
        counts.transform_keys { |owner, name, *range| [owner, name, *source_ranges.fetch(range, range)] }
      end

      # The methods and blocks that start on a line are paired in order, unless a rewriter has changed their number.
      def source_ranges
        @source_ranges ||= begin
          originals = ranges(@original)
          pairs = ranges(@rewritten).flat_map do |start, printed|
            originals[start]&.size == printed.size ? printed.zip(originals[start]) : []
          end
          pairs.to_h
        end
      end

      # By the first line and the sort of body.
      def ranges(file)
        described = bodies(file).map(&:to_a).map { |fields| [fields[4][:code_location], fields[9]] }
        described.uniq.sort.group_by { |range, sort| [range.first, sort] }.transform_values { _1.map(&:first) }
      end

      def bodies(file)
        all = [file]
        all.each { |body| body.each_child { all << _1 } }
      end
    end
  end
end
