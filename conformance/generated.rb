# frozen_string_literal: true

require "ril"
require_relative "../spec/support/differential"

module Conformance
  # Compares random programs with their printed RIL.
  module Generated
    def self.check(count)
      result = Differential.run(count) { [_1.to_ruby, _1.to_ruby(keep_lines: true)] }
      puts "generated: #{result.differences.size} differences in #{result.compared} programs",
           "  #{result.miscompiled} were judged with opaque conditions, since this Ruby miscompiles their source",
           result.differences.min_by(2, &:size)
      result.differences.empty?
    end
  end
end
