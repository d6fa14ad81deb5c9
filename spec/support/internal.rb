# frozen_string_literal: true

require "ril"

# The one way in which the specs, the benchmarks and the rake tasks reach what is private.
Internal = RIL.const_get(:Internal)
