# frozen_string_literal: true

require_relative "nil_guard"

module RIL
  # The nil guard without the guards of receivers that are proved not to be nil.
  class SelectiveNilGuard < NilGuard
    def guard?(call) = super && !call.scope.nilness(nil_raises: false).not_nil?(call.receiver)
  end
end
