# frozen_string_literal: true

module RIL
  # What rewritten code calls. It is no part of the interface.
  module Probe
    def self.watch(receiver, word, name, body)
      return unless (body in Proc) && (name in Symbol) && original?(receiver, word)

      owner = word == :define_method ? receiver : class << receiver; self; end
      Internal::Recording::ProcMethods.watch(owner, receiver, name)
    rescue NameError
      # A hook has removed the method again.
      nil
    end

    # The block of a program's own +define_method+ is no method.
    def self.maker(site, receiver, word)
      Internal::Native.trace_drop(site) if Ractor.current == Ractor.main && !original?(receiver, word)
    end

    def self.original?(receiver, word)
      Ractor.current == Ractor.main && (receiver in Kernel) &&
        [Module, Kernel].include?(Kernel.instance_method(:method).bind_call(receiver, word).owner)
    rescue NameError
      false
    end
    private_class_method :original?
  end

  module Internal
    class Recording
      # Traces a method that was made from a Proc. Its code was loaded as an ordinary block, so it needs a TracePoint,
      # and an omitted argument looks like its default.
      module ProcMethods
        ROLES = { req: "required", opt: "optional", rest: "rest", keyreq: "keyword", key: "optional_keyword",
                  keyrest: "keyword_rest" }.freeze
        FIND = Module.instance_method(:instance_method)

        class << self
          def watch(owner, receiver, name)
            method = FIND.bind_call(owner, name)
            path, line = method.source_location
            return unless path && Tracing.current.relative(path)

            parameters = described(method)
            full_name = "#{Native.method_prefix(owner, receiver)}#{Text.utf8(name)}"
            asks_for_block = !method.parameters.assoc(:block).nil?
            site = Tracing.current.site(full_name, [path, line, 0], "", parameters, dynamic: true, asks_for_block:)
            count_raises
            tracer(site, parameters).enable(target: method)
          end

          private

          def described(method)
            method.parameters.filter_map do |kind, name|
              Native::TracedParameter.new(ROLES[kind], name.to_s[/\A[^*].*/].to_s, []) if ROLES[kind]
            end
          end

          def count_raises
            @count_raises ||= TracePoint.trace(:raise) { calls.each { _1[1] = true } }
          end

          # The token of each call under way in this Fiber, and whether something was raised during it.
          def calls = Thread.current[:ril_traced_calls] ||= []

          # A TracePoint reports a method that raises as returning nil.
          def tracer(site, parameters)
            TracePoint.new(:call, :return) do |point|
              if point.event == :call
                calls << [Probe.enter(site, nil, nil, false, *values(point.binding, parameters))]
              else
                token, raised = calls.pop
                Probe.leave(token, point.return_value) unless raised && nil.equal?(point.return_value)
              end
            end
          end

          def values(binding, parameters)
            parameters.reject { |parameter| parameter.name.empty? }.flat_map do |parameter|
              [*([false] if parameter.role.start_with?("optional")), binding.local_variable_get(parameter.name)]
            end
          end
        end
      end
    end
  end
end
