# frozen_string_literal: true

# Records contracts for the files below the current folder that load after this one.
require_relative "../ril"
require_relative "evidence/recording"

RIL.const_get(:Recording)::Tracing.then { _1.start(Dir.pwd, _1::OUTPUT) }
