# frozen_string_literal: true

require "ril"
require_relative "../spec/support/type_check"

module Conformance
  # Checks that each complete type has the class that a run shows, in random programs that pass collections around.
  module Types
    def self.check(count, first_seed)
      result = TypeCheck.check(count, first_seed:)
      faults = result.faults.sort_by { |_route, fault| -fault.seeds.size }
      faults.each { |route, fault| puts "route: #{route.join(" -> ")}", fault, "" }
      puts summary(result)
      puts "  too few programs finish, or too few types are complete, to prove anything" unless result.conclusive?
      faults.empty? && result.conclusive?
    end

    def self.summary(result)
      failed = result.faults.values.sum { |fault| fault.seeds.size }
      ["types: #{failed} of #{result.programs} programs have a wrong complete type, by #{result.faults.size} routes",
       "  #{percent(result.finished_share)} of the programs ran to their end",
       *result.questions.map { |question| completeness(result, question) }]
    end

    def self.completeness(result, question)
      "  #{question} is complete for #{percent(result.complete_share(question))} of #{result.observations.size} " \
        "observations, and for #{percent(result.complete_share(question, result.elements))} of the " \
        "#{result.elements.size} that are of elements"
    end

    def self.percent(share) = format("%.1f%%", share * 100)

    private_class_method :summary, :completeness, :percent
  end
end
