# frozen_string_literal: true

require_relative "regular_file"

module RIL
  module Internal
    # The part of a Store that adds, replaces and removes its files.
    module Edits
      def load(paths)
        special, sources = paths.uniq { key(_1) }.partition { _1.end_with?(".rbs") || profiled_files&.sites?(_1) }
        special.each { |path| @lock.synchronize { update_entry(path, nil) } }
        load_sources(sources)
        update_libraries
      end

      def update(path, source)
        raise UsageError, "the source of #{path} is a String, not #{source.inspect}" unless source in String | nil

        @lock.synchronize { update_entry(path, source).tap { update_libraries } }
      end

      # Makes the project agree with a program that is already lowered.
      def sync(program)
        name = key(program.path)
        return if @native.file(name)&.same_source?(program)

        @entries[name] ||= Store::Entry.new(program.path)
        editing(name) { @native.replace(name, program) }
        # It may have been rewritten, so that its source would not give it again.
        @native.file(name)&.keep(program)
        update_libraries
      end

      def remove(path) = @lock.synchronize { forget(path).tap { update_libraries } }

      private

      def load_sources(paths)
        files = paths.map { |path| Native::ProjectFile.new(key(path), path, @target.for(path)) }
        files.each { |file| @entries[file.key] = Store::Entry.new(file.path) }
        editing(*files.map(&:key)) { @native.load(files) }.each { |error| leave_out(error) }
      end

      def update_entry(path, source)
        entry = @entries[key(path)] ||= Store::Entry.new(path)
        entry.error = failure { replace(entry.path, source ||= read(path)) }
        entry.draft = entry.error && source.dup
        forget(path) if ErbTemplate.behind?(entry.error, target, source)
        entry.error.nil?
      end

      def update_libraries
        @libraries&.update(keys)
        macros.outdate
      end

      def editing(*keys, &)
        solver.forget
        macros.editing(keys, &)
      end

      def leave_out(error) = ErbTemplate.behind?(error, target) ? forget(error.path) : note(error)

      def forget(path)
        name = key(path)
        editing(name) { path.end_with?(".rbs") ? @native.replace_signatures(name, nil) : @native.replace(name, nil) }
        !@entries.delete(name).nil?
      end

      def replace(path, source)
        name = key(path)
        unless path.end_with?(".rbs")
          program = parse(path, source).then { profile&.apply(_1) || _1 }
          return editing(name) { @native.replace(name, program) }
        end

        reason = editing(name) { @native.replace_signatures(name, source) }
        raise FileError.new(path, reason) if reason
      end

      def failure
        yield
        nil
      rescue FileError => e
        e
      end

      def read(path) = RegularFile.read(path).force_encoding("UTF-8")
    end
  end
end
