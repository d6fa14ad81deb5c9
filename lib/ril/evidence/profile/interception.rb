# frozen_string_literal: true

module RIL
  module Internal
    # Puts a method in front of another, that records something of the arguments of each call.
    module Interception
      def self.install(receiver, name, &summary)
        recording = Recording::Profiling.current or raise UsageError, "intercept_args works only under `ril profile`"
        raise UsageError, "intercept_args needs a block that gives what to record" unless summary

        holder, label = holder_of(receiver, name)
        wrapper = wrapper_for(name) { |place, given| recording.note_caller(place, label, [summary.call(*given).to_s]) }
        wrapper.module_eval { private name } if holder.private_method_defined?(name)
        holder.prepend(wrapper)
      end

      def self.holder_of(receiver, name)
        return [receiver.singleton_class, "#{receiver}.#{name}"] if receiver.respond_to?(name)
        if receiver.is_a?(Module) && (receiver.method_defined?(name) || receiver.private_method_defined?(name))
          return [receiver, "#{receiver}##{name}"]
        end

        raise UsageError, "#{receiver.inspect} has no method #{name}"
      end

      # What ril and the block themselves call is not recorded.
      def self.wrapper_for(name)
        Module.new do
          define_method(name) do |*arguments, &block|
            place = ::Kernel.caller_locations(1, 1).first
            Interception.once { yield place, arguments } unless place&.path&.b&.start_with?(LIBRARY)
            super(*arguments, &block)
          end
          ruby2_keywords name
        end
      end
      private_class_method :holder_of, :wrapper_for

      def self.once
        return if Thread.current[:ril_intercepting]

        begin
          Thread.current[:ril_intercepting] = true
          yield
        ensure
          Thread.current[:ril_intercepting] = nil
        end
      end
    end
  end
end
