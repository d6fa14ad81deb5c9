# frozen_string_literal: true

module RIL
  # The built-in cops.
  module Cops
    # A cop whose findings come from the native check of its name, which runs in parallel with lowering. It defines
    # <tt>message_for(node, cause)</tt>.
    module NativeCheck
      OPTIONS = {}.freeze

      def self.included(cop)
        cop.const_set(:CHECK, cop.name.split("::").last)
        cop.private_constant(:CHECK)
      end

      # The native checks that these cops report.
      def self.of(cops) = cops.select { _1 < self }.map { _1.const_get(:CHECK) }.uniq

      def on_program(program)
        Native.findings(program, self.class.const_get(:CHECK)).each do |location, node, cause, fix|
          add_offense(location, message: message_for(node, cause)) do |corrector|
            fix.each { |from, to, text| corrector.replace(from...to, text) }
          end
        end
      end
    end

    # A cop that reports some of the calls that surely raise. It defines
    # <tt>message_for(name, receivers, complaint, natives)</tt>, which gives nil for the others.
    module CallCheck
      OPTIONS = {}.freeze

      def self.included(cop) = cop.define_singleton_method(:enabled_by_default?) { false }

      def on_program(program)
        Project.const_get(:Store).of(project).mistakes(program.path).each do |found, *mistake|
          message = message_for(*mistake) or next
          add_offense(Native.locate(program, found.byte_range.begin, found.byte_range.end), message:)
        end
      end
    end
    private_constant :NativeCheck, :CallCheck
  end
end

require_relative "cops/dead_store"
require_relative "cops/nil_receiver"
require_relative "cops/redundant_nil_check"
require_relative "cops/shadowed_argument"
require_relative "cops/undefined_method"
require_relative "cops/unreachable_code"
require_relative "cops/wrong_arguments"
