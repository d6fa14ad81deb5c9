# frozen_string_literal: true

require_relative "class_body"
require_relative "rails_macro"

module RIL
  module Internal
    module Rails
      # +perform_later+ and +perform_now+ call a job's +perform+.
      class Jobs < RailsMacro
        JOB = "ActiveJob::Base"
        STARTING = %i[perform_later perform_now].freeze
        CALLBACKS = %w[before around after].product(%w[enqueue perform]).map { |parts| parts.join("_").to_sym }.freeze

        handles_classes within: JOB
        handles(*CALLBACKS, :queue_as, :retry_on, :discard_on, :rescue_from, within: JOB)

        # What +set+ gives has a class of its own for each job, so that it still leads to that job.
        def expand_class(_node)
          use_rails
          configured = "#{owner}::ConfiguredJob"
          declare("class #{configured} < ::ActiveJob::ConfiguredJob end\n" \
                  "class #{owner}\n  def self.set: (*untyped, **untyped) -> ::#{configured}\nend")
          performing = reparse("::#{owner}.allocate.perform(...)")
          hook(STARTING, performing, owner: configured)
          hook(STARTING, performing, singleton: true) if ClassBody.of(project, owner).visible_methods.any? { _1.name == :perform }
        end

        def expand(call)
          return unless CALLBACKS.include?(call.name) || call.name == :rescue_from

          arguments = Arguments.new(call)
          call_back(:perform, call, [*arguments.positional, *arguments.options[:with], *conditions_in(arguments)])
        end
      end
    end
  end
end
