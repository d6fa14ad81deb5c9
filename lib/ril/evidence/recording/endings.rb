# frozen_string_literal: true

module RIL
  module Internal
    class Recording
      # Saves the recordings on each way in which a process ends by its own will.
      module Endings
        @recordings = []

        # These skip finalizers.
        module Abrupt
          %i[exit! exec].each do |name|
            define_method(name) do |*arguments|
              Endings.save
              super(*arguments)
            end
            ruby2_keywords name
          end
        end

        # The same, for every object.
        PRIVATE_ABRUPT = Abrupt.dup.tap { |copy| copy.module_eval { private :exit!, :exec } }

        # Every +fork+ goes through this.
        module Forking
          def _fork = super.tap { Endings.forked if _1.zero? }
        end

        class << self
          # A finalizer runs after all +at_exit+ blocks, and Minitest runs its tests in one of those.
          def watch(recording)
            return unless (@recordings << recording).size == 1

            ObjectSpace.define_finalizer(@recordings, proc { save })
            [Kernel, Process].each { _1.singleton_class.prepend(Abrupt) }
            Process.singleton_class.prepend(Forking)
            Object.include(PRIVATE_ABRUPT)
          end

          def save = @recordings.each(&:save)

          def forked = @recordings.each(&:forked)
        end
      end
    end
  end
end
