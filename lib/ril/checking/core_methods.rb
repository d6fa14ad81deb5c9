# frozen_string_literal: true

module RIL
  module Internal
    # What the running Ruby says of its own methods. Signatures lack some of them, and are too narrow for others.
    module CoreMethods
      # Those that Ruby 3.2 to 4.0 have added to their core. The code may be written for a newer Ruby than this one.
      NEWER = {
        "Array" => %w[fetch_values rfind], "Class" => %w[attached_object], "Dir" => %w[fchdir for_fd chdir],
        "Enumerator" => %w[product], "Enumerable" => %w[to_set], "Exception" => %w[detailed_message],
        "Fiber" => %w[storage storage= kill blocking [] []=], "GC" => %w[config stat_heap], "Integer" => %w[ceildiv],
        "IO" => %w[timeout timeout= path to_path wait wait_readable wait_writable wait_priority],
        "MatchData" => %w[byteoffset bytebegin byteend deconstruct deconstruct_keys], "Math" => %w[log1p expm1],
        "Module" => %w[refinements used_refinements undefined_instance_methods set_temporary_name],
        "Process" => %w[warmup], "Range" => %w[overlap?], "Regexp" => %w[linear_time? timeout timeout=],
        "String" => %w[bytesplice byteindex byterindex append_as_bytes dedup], "Thread" => %w[each_caller_location],
        "Time" => %w[deconstruct_keys xmlschema iso8601], "Warning" => %w[categories]
      }.freeze

      class << self
        # +ancestors+ are CoreAncestors. One that this Ruby lacks may have any method.
        def any?(ancestors, name)
          return true if ancestors.any? { |ancestor| !holder(ancestor) || find(ancestor, name) }

          ancestors.any? { |ancestor| NEWER[ancestor.name]&.include?(name) } || main_has?(ancestors, name)
        end

        # Whether the method takes a fixed number of arguments, and that is not +count+.
        def refuses?(ancestors, name, count)
          method = ancestors.lazy.filter_map { |ancestor| find(ancestor, name) }.first
          !method.nil? && method.arity >= 0 && method.arity != count
        end

        private

        def holder(ancestor)
          return unless Object.const_defined?(ancestor.name)

          owner = Object.const_get(ancestor.name)
          ancestor.singleton ? owner.singleton_class : owner
        end

        def find(ancestor, name)
          owner = holder(ancestor)
          owner.instance_method(name) if owner && defines?(owner, name)
        end

        def main_has?(ancestors, name)
          is_object = ancestors.any? { |ancestor| ancestor.name == "Object" && !ancestor.singleton }
          is_object && defines?(TOPLEVEL_BINDING.receiver.singleton_class, name)
        end

        def defines?(owner, name) = owner.method_defined?(name) || owner.private_method_defined?(name)
      end
    end
  end
end
