# frozen_string_literal: true

module RIL
  module Internal
    # What the running Ruby says of its own methods. Signatures lack some of them, and are too narrow for others.
    module CoreMethods
      # Those that Ruby 3.2 to 4.0 have added to their core. The code may be written for a newer Ruby than this one.
      NEWER = %w[ceildiv bytesplice byteindex byterindex byteoffset bytebegin byteend deconstruct deconstruct_keys
                 attached_object refinements undefined_instance_methods set_temporary_name linear_time? timeout timeout=
                 each_caller_location warmup overlap? reverse_each append_as_bytes fetch_values detailed_message product
                 storage storage= fchdir for_fd dedup xmlschema iso8601 to_set rfind path to_path config ruby2_keywords?
                 instance_variables_to_inspect log1p expm1 kill target blocking stat_heap].freeze

      class << self
        # +ancestors+ are CoreAncestors. One that this Ruby lacks may have any method.
        def any?(ancestors, name)
          NEWER.include?(name) || ancestors.any? { |ancestor| !holder(ancestor) || find(ancestor, name) } ||
            main_has?(ancestors, name)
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
