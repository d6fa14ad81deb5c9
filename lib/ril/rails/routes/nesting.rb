# frozen_string_literal: true

require_relative "words"

module RIL
  module Internal
    module Rails
      class Routes
        # What the blocks around a route say about it. Each method gives the nesting within one more block.
        #
        # +level+ is nil outside of resources. It is :resources or :resource directly in their blocks, and further in
        # :collection, :member, :new, :root or :nested. +prefix+ is the part of a helper's name that outer blocks give,
        # and +shallow_prefix+ the same without outer resources. +limits+ holds the +only+ and +except+ of a scope, and
        # +shared+ the options of +with_options+.
        Nesting = Struct.new(:level, :resource, :prefix, :shallow_prefix, :folder, :controller, :action, :to, :shallow,
                             :below_shallow, :limits, :shared, keyword_init: true)

        # Paths are left out, since no name and no action depends on those of outer blocks.
        class Nesting
          def with(**changes) = dup.tap { |copy| changes.each { |field, value| copy[field] = value } }

          def directly_in_resource? = level == :resources || level == :resource

          def scope(options)
            inner = with(**options.slice(:controller, :action, :to, :shallow))
            inner.limits = options.slice(:only, :except) if options[:only] || options[:except]
            inner.folder = Words.join([folder, Words.text(options[:module])], "/")
            inner.prefixed(options)
          end

          def namespace(name, options)
            label = options.fetch(:as, name)
            outside_resource.scope({ module: name, as: label, shallow_prefix: label }.merge(options))
          end

          def resources(resource)
            with(level: resource.singleton? ? :resource : :resources, resource:, controller: resource.controller,
                 below_shallow: below_shallow || shallow)
          end

          # The block of +member+, +collection+, +new+ or +nested+.
          def on(level)
            return self unless resource
            return nested if level == :nested

            with(level:, prefix: level == :member && shallow? ? shallow_prefix : prefix)
          end

          # Resources and namespaces in the block of a resource belong to one member of it.
          def outside_resource = directly_in_resource? ? nested : self

          # Where a route lands that has no +on+.
          def for_route = level == :resource ? on(:member) : outside_resource

          # The name of the helpers of a route, given the part that the route itself adds.
          def helper(own)
            member = resource&.member_name
            parts = case level
                    when :nested then [prefix, own]
                    when :collection then [own, prefix, resource.collection_name]
                    when :new then [own, "new", prefix, member]
                    when :member then [own, prefix, member]
                    when :root then [prefix, resource.collection_name, own]
                    else [prefix, member, own]
                    end
            Words.join(parts, "_")
          end

          protected

          def prefixed(options)
            shallow_options = level == :nested || !options.key?(:as) ? {} : { shallow_prefix: options[:as] }
            given = shallow_options.merge(options)
            self.prefix = extended(prefix, given[:as]) if given.key?(:as)
            self.shallow_prefix = extended(shallow_prefix, given[:shallow_prefix]) if given.key?(:shallow_prefix)
            self
          end

          private

          def shallow? = shallow && !resource.singleton?

          def nested
            outer = shallow? && below_shallow ? shallow_prefix : prefix
            with(level: :nested, prefix: extended(outer, resource.member_name))
          end

          # The router keeps the underscore even before an empty part.
          def extended(outer, part)
            part = Words.text(part)
            return Words::UNKNOWN if [outer, part].include?(Words::UNKNOWN)

            outer ? "#{outer}_#{part}" : part
          end
        end
      end
    end
  end
end
