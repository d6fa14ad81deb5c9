# frozen_string_literal: true

require_relative "rails_macro"

module RIL
  module Internal
    module Rails
      # +perform_later+ and +perform_now+ call a job's +perform+.
      class Jobs < RailsMacro
        JOB = "ActiveJob::Base"
        STARTING = %i[perform_later perform_now].freeze
        CALLBACKS = %i[before_enqueue around_enqueue after_enqueue before_perform around_perform after_perform].freeze

        handles_classes within: JOB
        handles(*CALLBACKS, :queue_as, :retry_on, :discard_on, :rescue_from, within: JOB)

        # What +set+ gives has a class of its own for each job, so that it still leads to that job.
        def expand_class(_node)
          use_rails
          configured = "#{owner}::ConfiguredJob"
          declare("class #{configured} < ::ActiveJob::ConfiguredJob end")
          declare("class #{owner}\n  def self.set: (*untyped, **untyped) -> ::#{configured}\nend")
          performing = reparse("::#{owner}.allocate.perform(...)")
          hook(STARTING, performing, owner: configured)
          hook(STARTING, performing, singleton: true) if own_perform?
        end

        def expand(call)
          return unless CALLBACKS.include?(call.name) || call.name == :rescue_from

          arguments = Arguments.new(call)
          handlers = [*arguments.positional, arguments.options[:with]].compact
          call_back(:perform, call, handlers + conditions_in(arguments))
        end

        private

        # If it inherits the method, it also inherits the hook.
        def own_perform?
          holders = classes.own_ancestors(owner).take_while { |name| name == owner || classes.module?(name) }
          holders.any? { |name| classes.method_names(name).include?(:perform) }
        end
      end
    end
  end
end
