# frozen_string_literal: true

require_relative "native/extension"
require_relative "native/records"

module RIL
  module Internal
    # The extension's functions, and the plain objects that it asks Ruby to build.
    module Native
      class << self
        # Yields the program of each file or its error, in order, while later files are lowered in parallel.
        def each_file(paths, target, checks = [])
          files = paths.map { |path| File.path(path) }.map { |path| SourceFile.new(path, target.for(path)) }
          batch = Batch.new(files, checks)
          while (result = batch.next)
            yield result
          end
        ensure
          batch&.close
        end

        # A set of node classes as the extension takes it.
        def mask(classes) = NODE_CLASSES.each_with_index.sum { |kind, bit| classes.include?(kind) ? 1 << bit : 0 }

        # The mask of the kinds that descend from one of the classes. Without any, that of all kinds.
        def mask_below(classes)
          return MASKS_BELOW[Node] if classes.empty?

          bits = 0
          classes.each { |ancestor| bits |= MASKS_BELOW[ancestor] }
          bits
        end

        # rubocop:disable Metrics/ParameterLists
        def location(path, line, column, end_line, end_column, length, first_byte, end_byte)
          Location.new(path, [line, column], [end_line, end_column], length, first_byte...end_byte)
        end

        def syntax_error(path, reason, line, column, length, source_line)
          SyntaxError.new(Location.new(path, [line, column], [line, column + length], length, nil), reason, source_line)
        end
        # rubocop:enable Metrics/ParameterLists

        def comment(text, location) = Comment.new(text, location)

        def number(spelling)
          return Complex(0, number(spelling.chop)) if spelling.end_with?("i")
          return (spelling.include?(".") ? spelling.chop : number(spelling.chop)).to_r if spelling.end_with?("r")

          Integer(spelling, exception: false) || spelling.to_f
        end

        def limit_error(path, reason) = LimitError.new(path, reason)

        def read_error(path, errno, text) = ReadError.new(path, errno ? SystemCallError.new(nil, errno).message : text)

        def internal_error(path, text) = InternalError.new(path, "ril failed on this file, which is a bug: #{text}")

        def rewrite_error(path, reason) = RewriteError.new(path, reason)

        def usage_error(message) = UsageError.new(message)
      end

      NODE_KINDS = kinds.freeze
      NODE_CLASSES = NODE_KINDS.map(&:node_class).freeze
      # It remembers the classes of nodes only. A module may be included in another of them later.
      MASKS_BELOW = Hash.new do |masks, ancestor|
        bits = mask(NODE_CLASSES.select { |kind| kind <= ancestor })
        masks[ancestor] = bits if ancestor <= Node
        bits
      end.compare_by_identity
    end
  end
end
