# frozen_string_literal: true

module RIL
  module Internal
    # The programs of a project's files. One whose IR was dropped is lowered again when it is first asked for. It is
    # then kept, so that there is one program for each version of a file.
    class Programs
      def initialize(store, native)
        @store = store
        @native = native
      end

      # In the order of their absolute paths.
      def all = of(@native.files)

      # Nil if the project has no such file, or if that has never parsed.
      def at(path) = file_at(path)&.then { |file| of([file]).first }

      # Those that are missing are lowered in parallel.
      def of(files)
        missing = files.reject(&:program).uniq(&:key)
        lower(missing) unless missing.empty?
        files.map(&:program)
      end

      # The first with that name, or else the first method with that name in any class.
      def scope(name)
        by_name = scopes_by_name
        file, index = by_name[name] || by_name.find { |full, _| full.end_with?("##{name}", ".#{name}") }&.last
        file && Native.scope_at(of([file]).first, index)
      end

      # The version of the file that has the source of the program.
      def file_of(program)
        file = file_at(program.path) or raise UsageError, "#{Text.utf8(program.path)} is not a file of the project"
        return file if file.same_source?(program)

        raise UsageError, "the project has another text for #{Text.utf8(program.path)} than the node is from"
      end

      # Makes it the program that the project gives for its file, if it has the same nodes.
      def adopt(program)
        file = file_at(program.path)
        file.borrow(program) if file&.same_nodes?(program)
      end

      # The program that the project has already given for that file, if it can stand for this one. Otherwise this one,
      # which the project gives from now on.
      def share(program)
        file = file_at(program.path)
        return program unless file&.same_nodes?(program)

        file.given || program.tap { file.borrow(program) }
      end

      private

      # A relative path may be from a folder that is no longer the current one.
      def file_at(path)
        @native.file(@store.key(path)) || @native.files.find { |file| file.path.b == path.b }
      end

      def lower(files)
        requests = files.map { |file| Native::FileToLower.new(file, @store.target.for(file.path)) }
        files.zip(Native.lower_again(requests)) do |file, lowered|
          program = @store.profile&.apply(lowered) || lowered
          raise FileError.new(file.path, "its profile no longer applies as it did") unless file.same_nodes?(program)

          # Another thread may have been quicker.
          file.keep(program) unless file.program
        end
      end

      def scopes_by_name
        revision = @native.revision
        return @scopes_by_name if revision == @named_revision

        files = @native.files
        named = files.zip(of(files)).each_with_object({}) do |(file, program), found|
          program.scopes.each_with_index { |scope, index| found[scope.name] ||= [file, index] }
        end
        @scopes_by_name = named
        @named_revision = revision
        named
      end
    end
  end
end
