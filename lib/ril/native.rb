# frozen_string_literal: true

# A checkout has one build for each Ruby. RubyGems 3.3 installs ril.so, and later versions install ril/ril.so.
build = "#{__dir__}/#{RUBY_VERSION[/\d+\.\d+/]}/ril"
found = [build, "ril/ril", "ril.so"].find { $LOAD_PATH.resolve_feature_path(_1)&.first == :so }
raise LoadError, "ril's extension is not built for Ruby #{RUBY_VERSION}. In a checkout, run bin/setup." unless found

require found

module RIL
  module Internal
    # The extension's functions, and the plain objects that it asks Ruby to build.
    module Native
      class << self
        # Yields the program of each file or its error, in order, while later files are lowered in parallel.
        def each_file(paths, target, checks = [])
          batch = Batch.new(paths.map { File.path(_1) }.map { [_1, target.for(_1)] }, checks)
          while (result = batch.next)
            yield result
          end
        ensure
          batch&.close
        end

        # A set of node classes as the extension takes it.
        def mask(classes) = NODE_CLASSES.each_with_index.sum { |kind, bit| classes.include?(kind) ? 1 << bit : 0 }

        def location(path, start, finish, length, (first_byte, end_byte))
          Location.new(path, start, finish, length, first_byte...end_byte)
        end

        def number(spelling)
          return Complex(0, number(spelling.chop)) if spelling.end_with?("i")
          return (spelling.include?(".") ? spelling.chop : number(spelling.chop)).to_r if spelling.end_with?("r")

          Integer(spelling, exception: false) || spelling.to_f
        end

        def syntax_error(path, reason, (line, column, length), source_line)
          SyntaxError.new(Location.new(path, [line, column], [line, column + length], length, nil), reason, source_line)
        end

        def limit_error(path, reason) = LimitError.new(path, reason)

        def read_error(path, errno, text) = ReadError.new(path, errno ? SystemCallError.new(nil, errno).message : text)

        def internal_error(path, text) = InternalError.new(path, "ril failed on this file, which is a bug: #{text}")

        def rewrite_error(path, reason) = RewriteError.new(path, reason)

        def usage_error(message) = UsageError.new(message)
      end

      NODE_CLASSES = kinds.map { |name, _doc, _fields| RIL.const_get(name) }.freeze
    end
  end
end
