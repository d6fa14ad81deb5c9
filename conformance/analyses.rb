# frozen_string_literal: true

require_relative "claims"
require_relative "workloads"

module Conformance
  # Holds the claims of nilness and liveness against real runs.
  module Analyses
    def self.check
      results = { "nilness" => AssertNilness, "liveness" => PoisonDeadLocals }.flat_map do |name, checker|
        count = 0
        workloads = Workloads.new(name) do |program|
          rewriter = checker.new
          rewriter.rewrite(program).tap { count += rewriter.count }
        end
        [workloads.rubocop, workloads.rdoc].tap { puts "#{name}: #{count} claims were put to the test" }
      end
      count_guards
      results.all?
    end

    def self.count_guards
      programs = RIL.parse_files(Dir.glob("#{Workloads::STANDARD_LIBRARY}/**/*.rb"))
      calls = programs.flat_map { _1.root.descendants(RIL::Call) }
      all, left = [RIL::NilGuard.new, RIL::SelectiveNilGuard.new].map { |guard| calls.count { guard.guard?(_1) } }
      puts "nil guard: nilness removes #{all - left} of #{all} guards in the standard library"
    end
  end
end
