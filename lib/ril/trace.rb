# frozen_string_literal: true

require_relative "../ril"
require_relative "evidence/recording"

# Records contracts for the files below the current folder that load after this one.
module RIL
  Internal::Recording::Tracing.start(Dir.pwd, Internal::Recording::Tracing::OUTPUT)
end
